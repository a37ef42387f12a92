//! Replies that are not errors, yet can say that the method failed.

use kaifang::{Error, ErrorKind, Request};

/// Turns the success flag in the reply to `R` into a result. Silence is not success, and no
/// proof of failure either.
pub(super) fn check<R: Request>(success: Option<bool>) -> Result<(), Error> {
    let rejected = |what_it_says| {
        let message = format!("the gateway took the call, but its result {what_it_says}");
        Error::new(ErrorKind::Rejected, message).with_method(R::ENDPOINT.method().to_owned())
    };
    match success {
        Some(true) => Ok(()),
        Some(false) => Err(rejected("says that it failed")),
        None => Err(rejected("does not say that it succeeded").with_outcome_unknown()),
    }
}
