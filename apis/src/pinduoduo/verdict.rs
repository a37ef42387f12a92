//! Replies that are not errors, yet can say that the method failed.

use kaifang::{Error, ErrorKind, Request};

/// Turns the success flag in the reply to `R` into a result, with the reply's own reason if it
/// gives one. Silence is not success, and no proof of failure either.
pub(super) fn check<R: Request>(success: Option<bool>, reason: Option<&str>) -> Result<(), Error> {
    let rejected = |message: &str| {
        Error::new(ErrorKind::Rejected, message).with_method(R::ENDPOINT.method().to_owned())
    };
    Err(
        match (success, reason.filter(|reason| !reason.is_empty())) {
            (Some(true), _) => return Ok(()),
            (Some(false), Some(reason)) => rejected(reason),
            (Some(false), None) => {
                rejected("the gateway took the call, but its result says that it failed")
            }
            (None, reason) => {
                let silence =
                    "the gateway took the call, but its result does not say that it succeeded";
                rejected(reason.unwrap_or(silence)).with_outcome_unknown()
            }
        },
    )
}
