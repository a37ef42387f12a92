//! What is known about a method apart from its parameters.

mod batch;

use std::borrow::Cow;

pub use self::batch::Batch;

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
    service: Option<&'static str>,
    query: &'static [&'static str],
    scope: Option<&'static str>,
    whole_reply: bool,
    payload: Option<&'static str>,
    marks: &'static [&'static str],
    flag: Flag,
    batch: Option<&'static Batch>,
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
            service: None,
            query: &[],
            scope: None,
            whole_reply: false,
            payload: None,
            marks: &[],
            flag: Flag::Usual,
            batch: None,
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

    /// Sets the method's second name, on a platform where each has one.
    #[must_use]
    pub const fn with_service(mut self, service: &'static str) -> Self {
        self.service = Some(service);
        self
    }

    /// Names the parameters that go in the query even of a POST, on a declared platform.
    #[must_use]
    pub const fn with_query(mut self, names: &'static [&'static str]) -> Self {
        self.query = names;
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
    /// gives an empty list or `None`, unless a list or an object with content stands there under
    /// another name. [Marks](Self::with_marks) may lie at any step of the path.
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
    /// | `[]` | A payload that is or holds a list, even an empty one |
    #[must_use]
    pub const fn with_marks(mut self, members: &'static [&'static str]) -> Self {
        self.marks = members;
        self
    }

    /// Names the member, by its path in the payload, that is `true` when the method has worked.
    ///
    /// `false` is a [`Rejected`](crate::ErrorKind::Rejected) error whose outcome is known. A reply
    /// without the member is an empty success, as for [marks](Self::with_marks). This takes the
    /// place of the [platform's usual flags](crate::Platform::flags).
    #[must_use]
    pub const fn with_flag(mut self, path: &'static str) -> Self {
        self.flag = Flag::Declared(Condition::flag(path));
        self
    }

    /// The same as [`with_flag`](Self::with_flag), for a code that is `value` after a success.
    #[must_use]
    pub const fn with_ok(mut self, path: &'static str, value: &'static str) -> Self {
        self.flag = Flag::Declared(Condition::code(path, value));
        self
    }

    /// Says that `success: false` is an answer and no failure, as for a method that checks something.
    #[must_use]
    pub const fn flag_is_answer(mut self) -> Self {
        self.flag = Flag::Answer;
        self
    }

    /// Says that the method works row by row, so that a failed or unanswered row fails the call.
    #[must_use]
    pub const fn with_batch(mut self, batch: &'static Batch) -> Self {
        self.batch = Some(batch);
        self
    }

    /// Takes from `declared` how its method is called, whether it may be repeated, and how it says
    /// that it failed. The name, the rule on tokens and what is read of the payload stay as they are.
    #[must_use]
    pub fn like(self, declared: &Self) -> Self {
        Self {
            method: self.method,
            auth: self.auth,
            payload: self.payload,
            // Marks can lie anywhere on the way to the response.
            marks: if declared.payload == self.payload {
                declared.marks
            } else {
                self.marks
            },
            ..declared.clone()
        }
    }

    pub(crate) const fn flag(&self) -> Flag {
        self.flag
    }

    pub(crate) const fn batch(&self) -> Option<&'static Batch> {
        self.batch
    }

    /// The path of the response inside the payload, if it is not the whole payload.
    pub const fn payload(&self) -> Option<&'static str> {
        self.payload
    }

    pub(crate) const fn marks(&self) -> &'static [&'static str] {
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

    pub(crate) const fn stated_verb(&self) -> Option<Verb> {
        self.verb
    }

    /// The method's second name.
    pub const fn service(&self) -> Option<&'static str> {
        self.service
    }

    /// The parameters that go in the query even of a POST.
    pub const fn query(&self) -> &'static [&'static str] {
        self.query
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

/// Which member of a payload can say that the method failed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flag {
    /// Any of the platform's usual ones.
    Usual,
    Declared(Condition),
    /// None: whatever a flag says is the method's answer.
    Answer,
}

/// A member, and what it holds after a success.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Condition {
    pub(crate) path: &'static str,
    /// `None` for a flag, which is true in any spelling.
    pub(crate) code: Option<&'static str>,
}

impl Condition {
    const fn flag(path: &'static str) -> Self {
        Self { path, code: None }
    }

    const fn code(path: &'static str, code: &'static str) -> Self {
        let code = Some(code);
        Self { path, code }
    }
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
