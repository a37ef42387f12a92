//! What is known about a method apart from its parameters.

use std::borrow::Cow;

/// A method's name and how to call it: the keys of [`#[open_api]`](crate::open_api) as a value.
///
/// ```
/// use kaifang::{Endpoint, Verb};
///
/// let endpoint = Endpoint::new("open.order.detail").idempotent().with_scope("merchant_order");
/// assert_eq!(endpoint.verb(), Verb::Get);
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Endpoint {
    method: Cow<'static, str>,
    idempotent: bool,
    auth: Option<Auth>,
    verb: Option<Verb>,
    version: u32,
    scope: Option<&'static str>,
    whole_reply: bool,
    payload: Option<&'static str>,
    marks: Marks,
}

impl Endpoint {
    /// A method that is not known to be idempotent, with its platform's defaults.
    pub const fn new(method: &'static str) -> Self {
        Self::with_method(Cow::Borrowed(method))
    }

    /// The same as [`new`](Self::new), for a name known only at run time.
    pub fn named(method: impl Into<String>) -> Self {
        Self::with_method(Cow::Owned(method.into()))
    }

    const fn with_method(method: Cow<'static, str>) -> Self {
        Self {
            method,
            idempotent: false,
            auth: None,
            verb: None,
            version: 1,
            scope: None,
            whole_reply: false,
            payload: None,
            marks: Marks::None,
        }
    }

    /// Says that sending it twice does no harm, so that it may be retried after any passing failure.
    #[must_use]
    pub const fn idempotent(mut self) -> Self {
        self.idempotent = true;
        self
    }

    /// Overrides the platform's rule on sending the shop's token.
    #[must_use]
    pub const fn with_auth(mut self, auth: Auth) -> Self {
        self.auth = Some(auth);
        self
    }

    /// Sets the HTTP verb, on a platform where each method has its own.
    #[must_use]
    pub const fn with_verb(mut self, verb: Verb) -> Self {
        self.verb = Some(verb);
        self
    }

    /// Sets the method's version, which is otherwise 1.
    #[must_use]
    pub const fn with_version(mut self, version: u32) -> Self {
        self.version = version;
        self
    }

    /// Names the permission group (权限组) that the method needs.
    #[must_use]
    pub const fn with_scope(mut self, scope: &'static str) -> Self {
        self.scope = Some(scope);
        self
    }

    /// Makes the whole reply the payload, for a method that puts results beside `data`.
    #[must_use]
    pub const fn whole_reply(mut self) -> Self {
        self.whole_reply = true;
        self
    }

    /// Reads the response from this path inside the payload, such as `result.rows`.
    ///
    /// A missing step is a [`Decode`](crate::ErrorKind::Decode) error, but for the last one, which
    /// gives an empty list or `None`. [Marks](Self::with_marks) may lie at any step of the path.
    #[must_use]
    pub const fn with_payload(mut self, path: &'static str) -> Self {
        self.payload = Some(path);
        self
    }

    /// Names the members of the payload, as the gateway spells them, of which a real answer has at
    /// least one: a list's total, cursor and rows, or the one thing that is read.
    ///
    /// A success without any is [`Unavailable`](crate::ErrorKind::Unavailable), so an idempotent call
    /// is sent again.
    ///
    /// | Mark | Is met by |
    /// |---|---|
    /// | `total` | That member, unless it is `null`, `""`, `{}` or `[]` |
    /// | `rows!` | That member, unless it is `null` |
    /// | `rows?` | That member, whatever it holds |
    /// | `*` | Any member that is neither `null` nor empty: for a payload that is the thing itself |
    /// | `[]` | A payload that is a list, even an empty one |
    #[must_use]
    pub const fn with_marks(mut self, members: &'static [&'static str]) -> Self {
        self.marks = match members {
            [] => Marks::None,
            _ => Marks::OneOf(members),
        };
        self
    }

    pub(crate) const fn has_marks(&self) -> bool {
        !matches!(self.marks, Marks::None)
    }

    /// Sets the marks, unless the method has its own. Where a value is due, those must hold one.
    pub(crate) fn or_marks(mut self, marks: Marks) -> Self {
        self.marks = match (self.marks, marks) {
            (Marks::None, _) => marks,
            (Marks::OneOf(names), Marks::AnyValue) => Marks::ValueOf(names),
            (own, _) => own,
        };
        self
    }

    pub(crate) const fn payload(&self) -> Option<&'static str> {
        self.payload
    }

    pub(crate) const fn marks(&self) -> Marks {
        self.marks
    }

    /// The method's name, or its path on a platform that names methods by path.
    pub fn method(&self) -> &str {
        &self.method
    }

    /// Whether sending it twice does no harm.
    pub const fn is_idempotent(&self) -> bool {
        self.idempotent
    }

    /// The rule on tokens, if it overrides the platform's.
    pub const fn auth(&self) -> Option<Auth> {
        self.auth
    }

    /// The verb that was set, or else GET for an idempotent method and POST for any other.
    pub const fn verb(&self) -> Verb {
        match self.verb {
            Some(verb) => verb,
            None if self.idempotent => Verb::Get,
            None => Verb::Post,
        }
    }

    /// The method's version.
    pub const fn version(&self) -> u32 {
        self.version
    }

    /// The permission group that the method needs.
    pub const fn scope(&self) -> Option<&'static str> {
        self.scope
    }

    /// Whether the payload is the whole reply.
    pub const fn is_whole_reply(&self) -> bool {
        self.whole_reply
    }
}

impl From<&str> for Endpoint {
    fn from(method: &str) -> Self {
        Self::named(method)
    }
}

impl From<String> for Endpoint {
    fn from(method: String) -> Self {
        Self::named(method)
    }
}

/// What a payload must hold for a success to be believed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Marks {
    None,
    /// It is neither absent nor `null`.
    Payload,
    AnyMember,
    /// A member that is not blank.
    AnyValue,
    /// The same, or a list, even an empty one.
    ValueOrList,
    OneOf(&'static [&'static str]),
    /// As `OneOf`, with no allowance for a blank.
    ValueOf(&'static [&'static str]),
}

/// Whether a call carries the shop's token.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Auth {
    /// The call is refused before sending if the client has no token.
    Required,
    /// The token is sent if the client has one.
    Optional,
    /// No token is ever sent.
    None,
}

/// An HTTP verb. It says nothing about whether a call is safe to repeat.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verb {
    /// Parameters travel in the URL.
    Get,
    /// Business parameters travel in the body.
    Post,
}
