//! Whether a reply that its envelope calls a success is one.
//!
//! A gateway reports its own failures in the envelope, and leaves a method's in the payload: a flag
//! that says no, a batch's failed rows, or nothing where an answer is due.

mod batch;
mod flag;
pub(crate) mod marks;
mod reason;

pub(crate) use self::marks::empty_success;
pub use self::reason::speaks_of_a_fault;
use crate::decode::{Document, Node};
use crate::params::Params;
use crate::{Endpoint, Error};

/// A method, and its parameters where they are known.
pub(crate) type Sent<'a> = (&'a Endpoint, Option<&'a Params>);

/// Fails if the payload's flag or rows tell of a failure.
///
/// If a batch's rows came in another order than they were sent in, it gives the reply rearranged.
pub(crate) fn check<'a>(
    payload: Node<'a>,
    (endpoint, params): Sent<'_>,
    usual_flags: &[&str],
) -> Result<Option<Document<'a>>, Error> {
    let refusal = flag::refusal(payload, endpoint, usual_flags);
    match (endpoint.batch(), refusal) {
        (None, None) => Ok(None),
        (None, Some(refusal)) => Err(refusal),
        (Some(batch), None) => batch::check(batch, payload, params),
        (Some(batch), Some(refusal)) => Err(batch::add_rows(refusal, batch, payload, params)),
    }
    .map_err(|error| error.with_payload(payload))
}

/// Adds to an envelope's refusal the rows of a batch that came with it. Without rows it has no payload.
pub(crate) fn add_rows(mut refusal: Error, (endpoint, params): Sent<'_>) -> Error {
    let kept = refusal.take_payload().zip(endpoint.batch());
    let Some((Ok((reply, place)), batch)) = kept.as_ref().map(|(kept, batch)| (kept.scan(), batch))
    else {
        return refusal;
    };
    let payload = reply.node(place);
    match batch::add_rows(refusal, batch, payload, params) {
        refusal if refusal.batch().is_some() => refusal.with_payload(payload),
        refusal => refusal,
    }
}
