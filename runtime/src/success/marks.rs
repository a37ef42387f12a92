//! Telling a real answer from an empty success, which gateways send when a back end fails them.

use crate::decode::Node;
use crate::endpoint::Marks;
use crate::{Error, ErrorKind};

/// Fails as a passing fault does, so that a read is sent again.
pub(crate) fn check(marks: Marks, payload: Node<'_>) -> Result<(), Error> {
    let (is_marked, names) = match marks {
        Marks::None => return Ok(()),
        Marks::OneOf(names) => (names.iter().any(|name| has(payload, name)), names),
        Marks::ValueOf(names) => (names.iter().any(|name| has(payload, bare(name))), names),
        Marks::AnyValue => (has(payload, "*"), &[][..]),
        Marks::ValueOrList => (has(payload, "*") || payload.holds_a_list(), &[][..]),
        Marks::AnyMember if payload.is_object() => (members(payload).next().is_some(), &[][..]),
        Marks::AnyMember | Marks::Payload => (!payload.is_null(), &[][..]),
    };
    if is_marked {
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
pub(crate) fn check_along(marks: Marks, payload: Node<'_>, path: &str) -> Result<(), Error> {
    let steps = path.split('.').count();
    let at = |depth| payload.along(path).nth(depth).unwrap_or(Node::empty());
    match marks {
        // Any other missing step is the decoder's to name.
        Marks::None if steps > 1 => Ok(()),
        // The last step may be an empty list that was left out, but what holds it must be there.
        Marks::None | Marks::Payload => check(Marks::Payload, at(steps - 1)),
        Marks::AnyMember
        | Marks::AnyValue
        | Marks::ValueOrList
        | Marks::OneOf(["*"] | ["*", "[]"])
        | Marks::ValueOf(["*"]) => {
            // A misspelt path is no empty success.
            let is_misspelt = payload.at(path).is_none() && at(steps - 1).content().is_some();
            check(marks, at(steps)).or_else(|error| is_misspelt.then_some(()).ok_or(error))
        }
        Marks::OneOf(_) | Marks::ValueOf(_) => {
            let marked = payload.along(path).find(|node| check(marks, *node).is_ok());
            check(marks, marked.unwrap_or(payload))
        }
    }
}

fn bare(mark: &str) -> &str {
    mark.trim_end_matches(['?', '!'])
}

/// Some gateways put the request's id inside the payload, however empty it is.
fn members(payload: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let entries = payload.entries();
    entries.filter_map(|(name, value)| (name != "request_id").then_some(value))
}

fn has(payload: Node<'_>, mark: &str) -> bool {
    match mark {
        "*" if payload.is_object() => members(payload).any(|value| !value.is_blank()),
        "*" => !payload.is_blank(),
        "[]" => payload.holds_a_list(),
        _ => payload.get(bare(mark)).is_some_and(|value| {
            mark.ends_with('?') || !value.is_blank() || (mark.ends_with('!') && !value.is_null())
        }),
    }
}
