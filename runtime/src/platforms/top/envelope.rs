//! TOP's three forms of reply, and its error codes.

use std::time::Duration;

use crate::platform::{Ban, Node, Payload, Reply};
use crate::{Error, ErrorKind};

pub(super) fn open<'a>(reply: &Reply<'a>, asked_to_simplify: bool) -> Result<Payload<'a>, Error> {
    // XML is TOP's default, so it can come whatever was asked for.
    let root = reply.json_or_xml()?;
    if let Some(failure) = root.get("error_response").filter(|node| !node.is_null()) {
        return Err(refusal(failure));
    }
    let mut wrappers = root
        .entries()
        .filter(|(name, content)| name.ends_with("_response") && content.is_object());
    let payload = if asked_to_simplify && !reply.is_xml() {
        // A bare payload can have a field that ends in `_response` too, so it takes more to pass for a wrapper.
        let expected = wrapper_name(reply.endpoint().method());
        let wrapper = wrappers
            .find(|(name, content)| *name == expected || content.get("request_id").is_some());
        wrapper
            .filter(|_| root.entries().count() == 1)
            .map_or(root, |(_, content)| content)
    } else {
        wrappers.next().ok_or_else(|| reply.not_an_envelope())?.1
    };
    Ok(Payload::new(Some(payload)).with_request_id(payload.text_of("request_id")))
}

fn wrapper_name(method: &str) -> String {
    method
        .strip_prefix("taobao.")
        .unwrap_or(method)
        .replace('.', "_")
        + "_response"
}

fn refusal(failure: Node<'_>) -> Error {
    let (code, sub_code) = (failure.text_of("code"), failure.text_of("sub_code"));
    let (msg, sub_msg) = (failure.text_of("msg"), failure.text_of("sub_msg"));
    let parts: Vec<&str> = [&*msg, &*sub_msg]
        .into_iter()
        .filter(|part| !part.is_empty())
        .collect();

    coded_error(&code, &sub_code, parts.join(": "))
        .with_code(code)
        .with_sub_code(sub_code)
        .with_request_id(failure.text_of("request_id"))
}

/// What a code means, here and on the gateways that share TOP's codes but not its envelope.
pub(in crate::platforms) fn coded_error(code: &str, sub_code: &str, words: String) -> Error {
    let (kind, wait) = (kind(code, sub_code, &words), stated_wait(&words));
    let mut error = Error::new(kind, words).with_ban(ban(code, sub_code));
    // No table has this code, and no service has named a rule that the call broke.
    if kind == ErrorKind::Rejected && sub_code.is_empty() {
        error = error.with_outcome_unknown();
    }
    match wait {
        Some(wait) => error.with_retry_after(wait),
        None => error,
    }
}

fn kind(code: &str, sub_code: &str, words: &str) -> ErrorKind {
    let code = code.parse().unwrap_or(0);
    // A service behind the gateway names its rule in a sub-code when it refuses. With none, it broke.
    let is_remote = || {
        words
            .to_ascii_lowercase()
            .starts_with("remote service error")
    };
    let is_unexplained = sub_code.is_empty() && (matches!(code, 0 | 15) || is_remote());
    match code {
        _ if is_unexplained || sub_code.starts_with("isp.") => ErrorKind::Unavailable,
        7 if sub_code == "accesscontrol.limited-by-app-access-count" => ErrorKind::QuotaExhausted,
        4..=8 => ErrorKind::RateLimited,
        1 | 10 => ErrorKind::Unavailable,
        11..=13 => ErrorKind::Permission,
        21..=23 | 30 | 32..=34 | 40 | 41 | 43 => ErrorKind::InvalidRequest,
        24 | 25 => ErrorKind::Signature,
        26 | 27 | 44 | 53 => ErrorKind::Token,
        28 | 29 => ErrorKind::Credentials,
        31 => ErrorKind::Clock,
        _ => ErrorKind::Rejected,
    }
}

/// Codes 4 and 5 limit a user and a session; 7 says in its sub-code when it limits one method.
fn ban(code: &str, sub_code: &str) -> Ban {
    match code {
        "4" | "5" => Ban::Shop,
        _ if sub_code.ends_with("-api-access-count") => Ban::Method,
        _ if sub_code.ends_with("-dynamic-access-count") => Ban::Method,
        _ => Ban::App,
    }
}

/// Reads "This ban will last for 601 more seconds".
fn stated_wait(words: &str) -> Option<Duration> {
    let (_, rest) = words.split_once("will last for ")?;
    let (seconds, _) = rest.split_once(" more second")?;
    seconds.parse().ok().map(Duration::from_secs)
}
