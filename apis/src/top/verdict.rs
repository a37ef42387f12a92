//! Replies that are not errors, yet can say that the method failed.

use kaifang::{Error, ErrorKind, Request};

/// Turns the success flag in the reply to `R` into a result. Silence is not success.
pub(super) fn check<R: Request>(success: Option<bool>) -> Result<(), Error> {
    let message = match success {
        Some(true) => return Ok(()),
        Some(false) => "the gateway took the call, but its result says that it failed",
        None => "the gateway took the call, but its result does not say that it succeeded",
    };
    Err(Error::new(ErrorKind::Rejected, message).with_method(R::ENDPOINT.method().to_owned()))
}
