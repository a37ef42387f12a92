//! A platform as data, and the one engine that reads it.
//!
//! ```text
//! Params -> business (what goes where) -> signature -> request        Reply -> envelope -> Payload
//! ```
//!
//! `#[open_platform]` writes a [`Declaration`], with its templates already parsed. Its parts are
//! public for that macro and for the `kaifang` command, and change with them.

mod business;
pub mod check;
mod envelope;
mod request;
mod signature;
mod template;

pub use self::envelope::{Code, Envelope, Errors, Path};
pub use self::signature::{Output, SignMethod, Signing};
pub use self::template::{Filter, Piece, Slot, Template};
pub use super::method::MethodForm;
use super::{Encoding, Params, Platform, Secret, TimeFormat};
pub use crate::digest::Digest;
use crate::{Auth, Error, Verb};

/// A [`Platform`] that [`#[open_platform]`](crate::open_platform) declares.
pub trait Declared: Platform + Sized {
    /// What the attribute says.
    const DECLARATION: &'static Declaration;

    /// The app, signing as the declaration's sign method of this index does.
    #[doc(hidden)]
    #[must_use]
    fn with_sign_method(self, _index: usize) -> Self {
        self
    }
}

/// The keys of [`#[open_platform]`](crate::open_platform) as a value.
///
/// An envelope that is a function can look its codes up in the declared table with
/// [`error`](Self::error).
#[derive(Debug)]
#[expect(clippy::struct_excessive_bools, reason = "each is a key of its own")]
pub struct Declaration {
    /// The platform's lasting name.
    pub name: &'static str,
    /// What else people call it.
    pub aliases: &'static [&'static str],
    #[doc(hidden)]
    pub methods: MethodForm,
    #[doc(hidden)]
    pub example: Option<&'static str>,
    /// Those keys of `#[open_api]` that only some platforms have, and this one does.
    #[doc(hidden)]
    pub request_keys: &'static [&'static str],
    #[doc(hidden)]
    pub auth: Auth,
    #[doc(hidden)]
    pub verbs: Verbs,
    /// A GET whose URL would be this long is sent as a POST.
    #[doc(hidden)]
    pub url_limit: Option<usize>,
    #[doc(hidden)]
    pub path: Template,
    /// The system parameters, sorted by name.
    #[doc(hidden)]
    pub params: &'static [Param],
    /// Whether one of those that are sent has this name.
    #[doc(hidden)]
    pub is_system: fn(&str) -> bool,
    #[doc(hidden)]
    pub headers: &'static [(&'static str, Template)],
    #[doc(hidden)]
    pub body: Body,
    /// Whether a template has `{body}`, which is then written before the signature is made.
    #[doc(hidden)]
    pub reads_body: bool,
    /// Each secret or token that is sent through filters, in a form that masking would not know.
    #[doc(hidden)]
    pub filtered_secrets: Template,
    #[doc(hidden)]
    pub business: Placement,
    #[doc(hidden)]
    pub written_as: Written,
    #[doc(hidden)]
    pub xml_root: &'static str,
    #[doc(hidden)]
    pub document: Option<FindDocument>,
    #[doc(hidden)]
    pub files: Option<Uploads>,
    /// How `{time}` is spelled, if a template has it.
    #[doc(hidden)]
    pub time: Option<TimeFormat>,
    #[doc(hidden)]
    pub field_time: TimeFormat,
    #[doc(hidden)]
    pub camel_case: bool,
    #[doc(hidden)]
    pub comma_lists: bool,
    #[doc(hidden)]
    pub commas_in_json: bool,
    #[doc(hidden)]
    pub canonical: bool,
    #[doc(hidden)]
    pub notes: &'static [&'static str],
    #[doc(hidden)]
    pub signing: Option<Signing>,
    #[doc(hidden)]
    pub errors: Errors,
}

/// A system parameter (系统参数).
#[derive(Debug)]
pub struct Param {
    pub name: &'static str,
    pub value: Template,
    pub place: Place,
    /// Whether it is one of `{pairs}`.
    pub is_signed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Query,
    Body,
    /// It is only signed.
    Nowhere,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verbs {
    Always(Verb),
    PostUnlessStated,
    GetIfIdempotent,
}

#[derive(Debug, Clone, Copy)]
pub enum Body {
    None,
    Form,
    /// An object whose values keep their types.
    Json,
    /// An object whose values are all strings.
    JsonOfTexts,
    Xml,
    JsonTemplate(Template),
    XmlTemplate(Template),
}

/// Where the business parameters (业务参数) go.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    /// Each by its name, beside the system ones.
    Beside,
    /// Together, in a system parameter or a header.
    InParam,
    /// Together, in the `body` template, which a GET and an upload do not have.
    InBody,
}

/// The form in which a request's fields are first written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Written {
    Flat,
    Json,
    Xml,
}

/// Where a request with files goes, if not where the others do.
#[derive(Debug, Clone, Copy)]
pub struct Uploads {
    pub host: Option<&'static str>,
    pub path: Option<Template>,
}

pub type FindDocument = fn(&Params) -> Result<Option<WholeBody>, Error>;

/// One business parameter that is sent as the whole body; see `document` in
/// [`#[open_platform]`](crate::open_platform).
pub struct WholeBody {
    /// The parameter's name. It is then neither sent nor signed as a pair.
    pub name: &'static str,
    /// The body's `Content-Type`.
    pub content_type: &'static str,
    /// The body.
    pub text: String,
}

/// Shows no text, which can hold buyers' details.
impl std::fmt::Debug for WholeBody {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("WholeBody").finish_non_exhaustive()
    }
}

/// The declared struct's fields, as the engine takes them.
#[expect(missing_debug_implementations, reason = "it holds bare secrets")]
pub struct App<'a> {
    /// What [`Slot::Field`] and [`Slot::Secret`] count in.
    pub fields: &'a [&'a str],
    pub hmac_key: Option<&'a Secret>,
    /// An index into [`Signing::methods`].
    pub sign_method: usize,
}

impl Declaration {
    /// How business parameters are written, and replies read.
    pub const fn encoding(&self) -> Encoding {
        let mut encoding = match self.written_as {
            Written::Flat if self.comma_lists => Encoding::flat(self.field_time),
            Written::Flat => Encoding::flat(self.field_time).json_lists(),
            Written::Json if self.commas_in_json => Encoding::json(self.field_time).comma_lists(),
            Written::Json => Encoding::json(self.field_time),
            Written::Xml => Encoding::xml(self.xml_root, self.field_time),
        };
        if self.camel_case {
            encoding = encoding.camel_case_throughout();
        }
        if self.canonical {
            encoding = encoding.canonical();
        }
        if self.files.is_some() {
            encoding = encoding.with_files();
        }
        if matches!(self.field_time, TimeFormat::EpochSeconds) {
            encoding = encoding.replies_in_seconds();
        }
        encoding.with_notes(self.notes)
    }

    const fn is_get(&self, stated: Option<Verb>, is_idempotent: bool) -> bool {
        match (self.verbs, stated) {
            (Verbs::Always(verb), _) => matches!(verb, Verb::Get),
            (_, Some(verb)) if self.url_limit.is_none() => matches!(verb, Verb::Get),
            // Proxies feel free to repeat a GET.
            (Verbs::GetIfIdempotent, _) => is_idempotent,
            (Verbs::PostUnlessStated, _) => false,
        }
    }

    /// Whether a request may have this one of the keys that only some platforms have.
    #[doc(hidden)]
    pub const fn takes_key(&self, key: &str) -> bool {
        check::contains(self.request_keys, key)
    }
}
