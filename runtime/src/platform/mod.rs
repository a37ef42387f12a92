//! The [`Platform`] trait, which [`#[open_platform]`](crate::open_platform) implements, and what
//! one written by hand works with.
//!
//! The built-in platforms stand on this module and [`oauth`](crate::oauth) alone, so yours can do all that they do.

mod attempt;
#[doc(hidden)]
pub mod declared;
pub(crate) mod grant;
mod layout;
mod method;
pub(crate) mod oauth;
mod reply;
mod spelling;

pub use http;

pub use self::attempt::Attempt;
pub use self::declared::{Declaration, Declared, WholeBody};
pub(crate) use self::grant::Grant;
pub use self::layout::{HttpRequest, Layout};
pub(crate) use self::oauth::{Exchange, Lengthens, OAuth, ShopLookup};
pub(crate) use self::reply::Sink;
pub use self::reply::{Payload, Reply};
pub use crate::decode::{DecodeError, Document, Node};
pub use crate::error::Ban;
pub use crate::params::{Encoding, Params, TimeFormat};
pub use crate::secret::Secret;
pub use crate::success::speaks_of_a_fault;
use crate::{Auth, Error};

/// One gateway's protocol: how a request is signed and laid out, and how a reply is opened.
///
/// [`#[open_platform]`](crate::open_platform) implements it for most gateways.
///
/// No method does I/O or reads a clock. The client passes in the time, nonce and token, and wraps
/// retries, limits and tolerant decoding around the result.
pub trait Platform: Send + Sync + 'static {
    /// A short, lasting name, such as `"top"`. It appears in traces and keys stored tokens.
    fn name(&self) -> &'static str;

    /// The gateway's scheme and host, which [`base_url`](crate::ClientBuilder::base_url) replaces.
    fn gateway(&self) -> &str;

    /// The app's public key or id.
    fn app_key(&self) -> &str;

    /// The app's secrets. The client refuses a blank one, and masks them in every error and trace.
    fn secrets(&self) -> Vec<&Secret>;

    /// How business parameters are written.
    fn encoding(&self) -> Encoding;

    /// Signs one attempt and lays it out, most easily with [`Attempt::layout`].
    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error>;

    /// Finds the payload in a reply's envelope, or the failure that it reports.
    ///
    /// Answer [`Reply::not_an_envelope`] for what this gateway would not send. The client then goes
    /// by the HTTP status, as it does if a payload comes with a status other than 2xx. Under a 5xx it
    /// takes any refusal for [`Unavailable`](crate::ErrorKind::Unavailable).
    ///
    /// Give a stated wait with [`Error::with_retry_after`], and the calls that must sit it out with
    /// [`Error::with_ban`].
    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error>;

    /// Whether calls carry the shop's token, unless their endpoint says otherwise.
    fn auth(&self) -> Auth {
        Auth::Optional
    }

    /// The names under which this platform's methods usually say whether they worked. A name can be
    /// a path, with dots between its steps.
    ///
    /// A call fails if one of them is false in its payload or one wrapper down, unless its endpoint
    /// has [a flag of its own](crate::Endpoint::with_flag) or [takes it as an answer](crate::Endpoint::flag_is_answer).
    fn flags(&self) -> &[&str] {
        &["success", "is_success"]
    }

    /// The calls that an app may make in a day, if the platform has one figure for all.
    fn daily_budget(&self) -> Option<u32> {
        None
    }

    /// How tokens are got and refreshed, if the platform has OAuth.
    fn oauth(&self) -> Option<&dyn OAuth> {
        None
    }
}
