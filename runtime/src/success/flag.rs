//! A flag or a code in the payload that says that the method failed.

use super::{empty_success, reason};
use crate::decode::{Node, is_same_name};
use crate::endpoint::{Condition, Flag};
use crate::{Endpoint, Error, ErrorKind};

impl Condition {
    /// What `object` says, unless the member is missing, or is a flag that is neither true nor false.
    pub(super) fn holds_in(self, object: Node<'_>) -> Option<bool> {
        match self.code {
            Some(code) => Some(object.text_at(self.path)?.trim() == code),
            None => object.at(self.path)?.boolean(),
        }
    }

    /// The object that has the member, and so the reason too.
    pub(super) fn holder(self, object: Node<'_>) -> Node<'_> {
        let holder = self.path.rsplit_once('.');
        (holder.and_then(|(path, _)| object.at(path))).unwrap_or(object)
    }

    /// For a failure that gives no reason.
    pub(super) fn denial(self, object: Node<'_>) -> String {
        let said = self.code.and(object.text_at(self.path));
        format!("`{}` is {}", self.path, said.as_deref().unwrap_or("false"))
    }
}

/// The failure that the payload's flag reports, if it does.
pub(super) fn refusal(payload: Node<'_>, endpoint: &Endpoint, usual: &[&str]) -> Option<Error> {
    let declared = match endpoint.flag() {
        Flag::Answer => return None,
        Flag::Usual => return usual_refusal(payload, endpoint, usual),
        Flag::Declared(declared) => declared,
    };
    match declared.holds_in(payload) {
        Some(true) => None,
        Some(false) => {
            let error = rejected(
                &[declared.holder(payload), payload],
                declared.denial(payload),
            );
            Some(match declared.code.and(payload.text_at(declared.path)) {
                Some(code) => error.with_code(code),
                None => error,
            })
        }
        None => {
            usual_refusal(payload, endpoint, usual).or_else(|| silence(payload, endpoint, declared))
        }
    }
}

fn silence(
    payload: Node<'_>,
    endpoint: &Endpoint,
    Condition { path, .. }: Condition,
) -> Option<Error> {
    if payload.at(path).is_some_and(|member| !member.is_blank()) {
        let message =
            format!("`{path}` is neither true nor false; for a code, declare `ok({path:?} = …)`");
        return Some(Error::new(ErrorKind::Decode, message));
    }
    // A batch's rows speak for themselves.
    let is_due = endpoint.batch().is_none_or(|batch| batch.is_sparse);
    is_due.then(|| empty_success(&format!("no `{path}`")))
}

/// Looks in the payload, one wrapper down, and on the way to the response. A list's rows are data.
fn usual_refusal(payload: Node<'_>, endpoint: &Endpoint, usual: &[&str]) -> Option<Error> {
    let wrappers = payload.entries().map(|(_, member)| member);
    let deeper = (endpoint.payload().into_iter()).flat_map(|path| payload.along(path).skip(2));
    let mut holders = std::iter::once(payload).chain(wrappers).chain(deeper);
    let paths = || usual.iter().filter(|flag| flag.as_bytes().contains(&b'.'));
    let has_paths = paths().next().is_some();
    let refusal = |holder: Node<'_>, flags: &[&str]| {
        let (name, _) = holder.entries().find(|(name, value)| {
            flags.iter().any(|flag| is_same_name(name, flag)) && value.boolean() == Some(false)
        })?;
        Some(rejected(&[holder, payload], format!("`{name}` is false")))
    };
    let error = holders.find_map(|outer| {
        refusal(outer, usual).or_else(|| {
            has_paths.then(paths)?.find_map(|flag| {
                let (path, flag) = flag.rsplit_once('.')?;
                refusal(outer.at(path)?, &[flag])
            })
        })
    })?;
    // Nobody has said what this flag means, so part of a write may have run.
    Some(if endpoint.is_idempotent() {
        error
    } else {
        error.with_outcome_unknown()
    })
}

fn rejected(holders: &[Node<'_>], denial: String) -> Error {
    let message = reason::message(holders).map_or(denial, String::from);
    let code = reason::code(holders).unwrap_or_default();
    let error = Error::new(ErrorKind::Rejected, message).with_code(code);
    if reason::speaks_of_a_fault(error.message()) {
        error.with_outcome_unknown()
    } else {
        error
    }
}
