//! A gateway of your own, for a platform that you have added to `kaifang` from outside.
//!
//! A [`Protocol`] says how the platform's requests and replies look. The sandbox adds the rest, as
//! it does for its own gateways: scripts and faults, the record, the clock, tokens and orders.
//!
//! ```
//! use kaifang::Timestamp;
//! use kaifang_sandbox::custom::{Context, Protocol, Reason, Refusal, Request};
//! use kaifang_sandbox::{Fault, Gateway, Sandbox};
//! use serde_json::{Value, json};
//!
//! struct Lantern;
//!
//! impl Protocol for Lantern {
//!     fn serves(&self, path: &str) -> bool {
//!         path.starts_with("/v1/")
//!     }
//!
//!     fn method(&self, request: &Request<'_>) -> String {
//!         request.path().trim_start_matches("/v1/").into()
//!     }
//!
//!     fn admit(&self, request: &Request<'_>, _now: Timestamp) -> Result<(), Refusal> {
//!         match request.header("x-key") {
//!             Some("open sesame") => Ok(()),
//!             _ => Err(Refusal::new("bad-key", "no such key")),
//!         }
//!     }
//!
//!     fn run(&self, request: &Request<'_>, context: &mut Context<'_>) -> Result<Value, Refusal> {
//!         match self.method(request).as_str() {
//!             "time.get" => Ok(json!({ "now": context.now().unix_millis() })),
//!             _ => Err(Refusal::new("unknown", "no such method")),
//!         }
//!     }
//!
//!     fn word(&self, reason: Reason) -> Refusal {
//!         match reason {
//!             Reason::Banned(_) => Refusal::new("busy", "too many calls"),
//!             _ => Refusal::new("down", "try again later"),
//!         }
//!     }
//!
//!     fn envelope(&self, content: Result<&str, Refusal>) -> http::Response<Vec<u8>> {
//!         let body = match content {
//!             Ok(payload) => format!(r#"{{"ok":true,"result":{payload}}}"#),
//!             Err(refusal) => json!({ "ok": false, "why": refusal.code() }).to_string(),
//!         };
//!         http::Response::new(body.into())
//!     }
//! }
//!
//! let sandbox = Sandbox::builder().gateway(Lantern).start_blocking()?;
//! sandbox.on_gateway(Gateway::Custom).once().fault(Fault::DropAfter);
//! # Ok::<(), std::io::Error>(())
//! ```

mod adapter;
mod context;
mod refusal;
mod request;

use kaifang::Timestamp;
use serde_json::Value;

pub(crate) use adapter::Adapter;
pub use context::{Context, Tokens};
pub use refusal::{Reason, Refusal};
pub use request::Request;

/// The steps of answering a call, in order, for
/// [`SandboxBuilder::gateway`](crate::SandboxBuilder::gateway).
///
/// The sandbox is locked while they run, so they must not use a handle such as
/// [`Orders`](crate::Orders): the [`Context`] is their way to the shop.
pub trait Protocol: Send + Sync + 'static {
    /// Whether a request for this path is the gateway's. It is asked before the built-in ones.
    fn serves(&self, path: &str) -> bool;

    /// The name that [`Sandbox::on`](crate::Sandbox::on) and the record know the call by.
    fn method(&self, request: &Request<'_>) -> String;

    /// The access token that the call carries, if any. The sandbox refuses one that does not work.
    fn token(&self, request: &Request<'_>) -> Option<String> {
        let _ = request;
        None
    }

    /// An access token for [`SHOP`](crate::credentials::SHOP) that works without OAuth.
    fn fixed_token(&self) -> Option<&str> {
        None
    }

    /// What [`Received::params`](crate::Received::params) gives: by default, every field.
    fn params(&self, request: &Request<'_>) -> Value {
        request.fields().collect()
    }

    /// Checks the key, the signature and the time, before any script or fault can touch the call.
    fn admit(&self, request: &Request<'_>, now: Timestamp) -> Result<(), Refusal>;

    /// Runs the method, and gives its payload.
    fn run(&self, request: &Request<'_>, context: &mut Context<'_>) -> Result<Value, Refusal>;

    /// How the platform words a refusal that the sandbox has decided on.
    fn word(&self, reason: Reason) -> Refusal;

    /// Puts a refusal, or a payload's JSON text, into the platform's envelope. The text is `null`
    /// for an empty success, and a test may script text that is not JSON.
    fn envelope(&self, content: Result<&str, Refusal>) -> http::Response<Vec<u8>>;
}
