//! Kuaishou's envelope, and its failures, most of which have no code of their own.

use std::borrow::Cow;

use crate::platform::{Node, Payload, Reply};
use crate::{Error, ErrorKind};

pub(super) fn open<'a>(reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
    let root = reply.json()?;
    match root.text_of("result").parse::<i64>() {
        Ok(1) => {
            let whole = reply.endpoint().is_whole_reply();
            let content = if whole { Some(root) } else { root.get("data") };
            Ok(Payload::new(content).with_request_id(request_id(root)))
        }
        Ok(result) => Err(refusal(result, root)),
        Err(_) => Err(reply.not_an_envelope()),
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

fn refusal(result: i64, root: Node<'_>) -> Error {
    let mut parts = Vec::new();
    for name in ["error", "msg", "error_msg", "sub_msg"] {
        let part = root.text_of(name);
        if !part.is_empty() && !parts.contains(&part) {
            parts.push(part);
        }
    }
    let message = parts.join(": ");
    let lower_case = message.to_lowercase();
    let says = |words: &[&str]| words.iter().any(|word| lower_case.contains(word));
    let names = |name| {
        message
            .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
            .any(|word| word == name)
    };

    let revoked = matches!(result, 24 | 100_200_102) || says(&["authorization_revoked"]);
    let kind = match result {
        _ if revoked => ErrorKind::Token,
        28 => ErrorKind::Token,
        100_200_101 => ErrorKind::Credentials,
        100_200_105 => ErrorKind::InvalidRequest,
        100_200_106 => ErrorKind::Permission,
        100_200_500 => ErrorKind::Unavailable,
        _ if says(&["token过期"]) => ErrorKind::Token,
        _ if says(&["exceed qps limit"]) => ErrorKind::RateLimited,
        _ if says(&["exceed quota limit"]) => ErrorKind::QuotaExhausted,
        _ if says(&["验签失败", "签名校验失败"]) => ErrorKind::Signature,
        _ if says(&["无scope权限"]) => ErrorKind::Permission,
        21 => ErrorKind::Rejected,
        // No text is published for this, so we go by the system parameter's name, as a whole word.
        _ if names("timestamp") => ErrorKind::Clock,
        _ => ErrorKind::Rejected,
    };
    let error = Error::new(kind, message)
        .with_code(result.to_string())
        .with_sub_code(first_text(root, &["sub_code", "code"]))
        .with_request_id(request_id(root));
    if revoked {
        error.with_consent_needed()
    } else {
        error
    }
}
