//! Calls that TOP makes to an app (SPI), and those that it relays from another firm.
//!
//! A [`Receiver`] verifies any framework's request and gives the [`Call`] in it, and [`Answers`]
//! words the response. Neither does I/O.
//!
//! ```
//! use kaifang::platform::http::{Request, Response};
//! use kaifang::top::spi::{Answers, Receiver};
//! use kaifang::Timestamp;
//!
//! #[derive(serde::Deserialize)]
//! struct AddressChange { tid: u64 }
//!
//! fn handle(receiver: &Receiver, request: &Request<Vec<u8>>) -> Response<Vec<u8>> {
//!     let Ok(call) = receiver.open(request, Timestamp::now()) else {
//!         return Answers::FLAG.refusal();
//!     };
//!     match call.decode::<AddressChange>() {
//!         Ok(_change) => Answers::FLAG.success(),
//!         Err(error) => Answers::FLAG.failure("invalid-arguments", error.message()),
//!     }
//! }
//!
//! let unsigned = Request::get("/spi?method=a.b&tid=1").body(Vec::new()).unwrap();
//! let response = handle(&Receiver::new("12345678", "helloworld"), &unsigned);
//! assert!(String::from_utf8_lossy(response.body()).contains("sign-check-failure"));
//! ```

mod answers;
mod call;
mod multipart;
mod signed;

use std::time::Duration;

pub use self::answers::Answers;
pub use self::call::Call;
pub(in crate::platforms) use self::call::NOTES;
use self::signed::Signed;
use crate::platform::{Secret, http};
use crate::{Error, ErrorKind, Timestamp};

/// Verifies the calls that are made to one app.
#[derive(Debug, Clone)]
pub struct Receiver {
    app_key: String,
    secret: Secret,
    max_age: Duration,
    max_size: usize,
}

impl Receiver {
    /// A receiver that takes calls of up to 4 MiB, stamped within 10 minutes of its clock.
    pub fn new(app_key: impl Into<String>, secret: impl Into<String>) -> Self {
        Self {
            app_key: Secret::trim(&app_key.into()).to_owned(),
            secret: Secret::new(secret),
            max_age: Duration::from_secs(600),
            max_size: 4 << 20,
        }
    }

    /// Sets how far a call's `timestamp` may be from the receiver's clock, either way.
    #[must_use]
    pub fn max_age(mut self, max_age: Duration) -> Self {
        self.max_age = max_age;
        self
    }

    /// Sets the most bytes that a call's query, headers and body may have together.
    ///
    /// Give the web framework a limit too: it has read the body by the time that this one applies.
    #[must_use]
    pub fn max_size(mut self, bytes: usize) -> Self {
        self.max_size = bytes;
        self
    }

    /// Verifies a request that arrived at `now`, and gives the part of it that is signed.
    ///
    /// The same call can arrive twice, and both will pass. No error quotes the request.
    ///
    /// | error's kind | cause |
    /// |---|---|
    /// | [`Signature`](ErrorKind::Signature) | `sign` is missing or wrong |
    /// | [`Clock`](ErrorKind::Clock) | `timestamp` is missing, or too far from `now` |
    /// | [`Credentials`](ErrorKind::Credentials) | `target_appkey` is another app's, or the receiver's secret is blank |
    /// | [`InvalidRequest`](ErrorKind::InvalidRequest) | It is too large, or its body's type or charset cannot be read |
    pub fn open(&self, request: &http::Request<Vec<u8>>, now: Timestamp) -> Result<Call, Error> {
        if self.secret.expose().is_empty() {
            let message = "the receiver's secret is blank, so anybody could sign a call";
            return Err(Error::new(ErrorKind::Credentials, message));
        }
        self.check_size(request)?;
        let (params, body) = Signed::of(request)?.verify(&self.secret)?;
        let time = self.check_time(params.get("timestamp"), now)?;
        // `app_key` proves nothing: on a relayed call it is the caller's.
        let target = params.get("target_appkey").filter(|key| !key.is_empty());
        if target.is_some_and(|key| *key != self.app_key) {
            let message = "the call's `target_appkey` is not the receiver's app key";
            return Err(Error::new(ErrorKind::Credentials, message));
        }
        Ok(Call::new(params, body, time))
    }

    fn check_size(&self, request: &http::Request<Vec<u8>>) -> Result<(), Error> {
        let headers = request.headers().iter();
        let headers: usize = headers
            .map(|(name, value)| name.as_str().len() + value.len())
            .sum();
        let size = request.uri().query().map_or(0, str::len) + headers + request.body().len();
        if size > self.max_size {
            let most = self.max_size;
            return Err(unreadable(format!(
                "the call has {size} bytes, and `max_size` is {most}"
            )));
        }
        Ok(())
    }

    fn check_time(&self, stamp: Option<&String>, now: Timestamp) -> Result<Timestamp, Error> {
        let refuse = |message: String| Error::new(ErrorKind::Clock, message);
        let time: Timestamp = stamp
            .and_then(|stamp| stamp.parse().ok())
            .ok_or_else(|| refuse("the call has no `timestamp` that is a time".to_owned()))?;
        let apart = Duration::from_millis(time.unix_millis().abs_diff(now.unix_millis()));
        if apart > self.max_age {
            return Err(refuse(format!(
                "the call is stamped {time}, which is more than {} s from the receiver's {now}",
                self.max_age.as_secs()
            )));
        }
        Ok(time)
    }
}

fn unreadable(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidRequest, message)
}
