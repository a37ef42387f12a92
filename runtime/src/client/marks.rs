//! Telling a real answer from an empty success, which gateways send when a back end fails them.

use crate::decode::Node;
use crate::endpoint::Marks;
use crate::{Error, ErrorKind};

/// Fails as a passing fault does, so that a read is sent again.
pub(super) fn check(marks: Marks, payload: Node<'_>) -> Result<(), Error> {
    // Some gateways put the request's id inside the payload, however empty it is.
    let mut members = payload.entries().filter(|(name, _)| name != "request_id");
    let is_marked = match marks {
        Marks::None => true,
        Marks::OneOf(names) => names.iter().any(|name| has(payload, name)),
        Marks::AnyMember if payload.is_object() => members.next().is_some(),
        Marks::AnyValue if payload.is_object() => members.any(|(_, value)| !value.is_blank()),
        Marks::AnyValue => !payload.is_blank(),
        Marks::AnyMember | Marks::Payload => !payload.is_null(),
    };
    if is_marked {
        return Ok(());
    }
    let lacking = match marks {
        Marks::OneOf(names) => {
            let names: Vec<_> = names
                .iter()
                .map(|name| name.trim_end_matches('?'))
                .collect();
            format!("no `{}`", names.join("` or `"))
        }
        _ => "nothing".to_owned(),
    };
    let message = format!("the gateway sent an empty success, with {lacking} in it");
    Err(Error::new(ErrorKind::Unavailable, message))
}

/// [`check`], for a response that lies at `path` inside the payload.
pub(super) fn check_along(marks: Marks, payload: Node<'_>, path: &str) -> Result<(), Error> {
    let steps = path.split('.').count();
    let at = |depth| payload.along(path).nth(depth).unwrap_or(Node::empty());
    match marks {
        // Any other missing step is the decoder's to name.
        Marks::None if steps > 1 => Ok(()),
        // The last step may be an empty list that was left out, but what holds it must be there.
        Marks::None | Marks::Payload => check(Marks::Payload, at(steps - 1)),
        Marks::AnyMember | Marks::AnyValue => check(marks, at(steps)),
        Marks::OneOf(_) => {
            let marked = payload.along(path).find(|node| check(marks, *node).is_ok());
            check(marks, marked.unwrap_or(payload))
        }
    }
}

fn has(payload: Node<'_>, mark: &str) -> bool {
    match mark.strip_suffix('?') {
        Some(name) => payload.get(name).is_some(),
        None if mark == "[]" => {
            !payload.is_object() && !payload.is_null() && payload.text().is_none()
        }
        None => payload.get(mark).is_some_and(|value| !value.is_blank()),
    }
}
