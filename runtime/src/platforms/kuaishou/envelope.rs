//! Kuaishou's envelope.

use std::borrow::Cow;

use super::codes::{Refusal, is_failure};
use crate::Error;
use crate::platform::{Node, Payload, Reply};

pub(super) fn open<'a>(reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
    let root = reply.json()?;
    let number = |name| root.text_of(name).parse::<i64>().ok();
    match (number("result"), number("code")) {
        // Either may be the one that tells, and a failure of Kuaishou's own outranks a success.
        (Some(1), Some(code @ 802_000..=804_000)) => {
            Err(refusal(reply, root, [1, code]).with_outcome_unknown())
        }
        (Some(1), code) if !code.is_some_and(is_failure) => {
            let whole = reply.endpoint().is_whole_reply();
            let content = if whole { Some(root) } else { root.get("data") };
            Ok(Payload::new(content).with_request_id(request_id(root)))
        }
        (Some(result), code) => Err(refusal(reply, root, [result, code.unwrap_or(result)])),
        // Many a proxy has a `code` too, but not one of these.
        (None, Some(code @ 800_000..=809_999)) => Err(refusal(reply, root, [code; 2])),
        (None, _) => Err(reply.not_an_envelope()),
    }
}

/// The first of these fields that has any text.
fn first_text<'a>(root: Node<'a>, names: &[&str]) -> Cow<'a, str> {
    let mut texts = names.iter().map(|name| root.text_of(name));
    texts.find(|text| !text.is_empty()).unwrap_or_default()
}

fn request_id(root: Node<'_>) -> Cow<'_, str> {
    first_text(root, &["request_id", "requestId"])
}

fn refusal(reply: &Reply<'_>, root: Node<'_>, codes: [i64; 2]) -> Error {
    let mut parts = Vec::new();
    for name in ["error", "msg", "error_msg", "sub_msg"] {
        let part = root.text_of(name);
        if !part.is_empty() && !parts.contains(&part) {
            parts.push(part);
        }
    }
    let refusal = Refusal::new(codes, &parts);
    let error = Error::new(refusal.kind(reply.shows_a_wrong_clock()), parts.join(": "))
        .with_code(codes[0].to_string())
        .with_sub_code(first_text(root, &["sub_code", "code"]))
        .with_request_id(request_id(root));
    if refusal.is_revocation() {
        error.with_consent_needed()
    } else {
        error
    }
}
