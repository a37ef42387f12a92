//! Telling a real answer from an empty success, which gateways send when a back end fails them.

use crate::decode::{Node, is_same_name};
use crate::{Error, ErrorKind};

/// Fails as a passing fault does, so that a read is sent again.
pub(crate) fn check(names: &[&str], payload: Node<'_>) -> Result<(), Error> {
    if names.is_empty() || names.iter().any(|name| has(payload, name)) {
        return Ok(());
    }
    let names = names.iter().map(|name| bare(name));
    let names: Vec<_> = names.filter(|name| !["*", "[]"].contains(name)).collect();
    let lacking = if names.is_empty() {
        "nothing".to_owned()
    } else {
        format!("no `{}`", names.join("` or `"))
    };
    Err(empty_success(&lacking))
}

pub(crate) fn empty_success(lacking: &str) -> Error {
    let message = format!("the gateway sent an empty success, with {lacking} in it");
    Error::new(ErrorKind::Unavailable, message)
}

/// [`check`], for a response that lies at `path` inside the payload.
pub(crate) fn check_along(marks: &[&str], payload: Node<'_>, path: &str) -> Result<(), Error> {
    let steps = path.split('.').count();
    let at = |depth| payload.along(path).nth(depth).unwrap_or(Node::empty());
    match marks {
        // The last step may be an empty list that was left out, but what holds it must be there.
        [] if steps == 1 && payload.is_null() => Err(empty_success("nothing")),
        // Any other missing step is the decoder's to name.
        [] => Ok(()),
        ["*"] | ["*", "[]"] => {
            // A misspelt path is no empty success.
            let is_misspelt = payload.at(path).is_none() && at(steps - 1).content().is_some();
            check(marks, at(steps)).or_else(|error| is_misspelt.then_some(()).ok_or(error))
        }
        _ => {
            let marked = payload.along(path).find(|node| check(marks, *node).is_ok());
            check(marks, marked.unwrap_or(payload))
        }
    }
}

fn bare(mark: &str) -> &str {
    mark.trim_end_matches(['?', '!'])
}

/// Some gateways put the request's id inside the payload, however empty it is.
pub(crate) fn holds_a_value(payload: Node<'_>) -> bool {
    let mut members = payload
        .entries()
        .filter(|(name, _)| !is_same_name(name, "request_id"));
    !payload.is_blank() && (!payload.is_object() || members.any(|(_, value)| !value.is_blank()))
}

fn has(payload: Node<'_>, mark: &str) -> bool {
    match mark {
        "*" => holds_a_value(payload),
        "[]" => payload.holds_a_list(),
        _ => payload.get(bare(mark)).is_some_and(|value| {
            mark.ends_with('?') || !value.is_blank() || (mark.ends_with('!') && !value.is_null())
        }),
    }
}
