//! Pinduoduo's wrappers, and its error codes.

use crate::platform::{Ban, Node, Payload, Reply};
use crate::{Error, ErrorKind};

const FAILURE: &str = "error_response";

pub(super) fn open<'a>(reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
    let root = reply.json()?;
    match root.get(FAILURE).filter(|node| !node.is_null()) {
        Some(failure) if failure.is_object() => return Err(refusal(failure)),
        Some(_) => return Err(reply.not_an_envelope()),
        None => {}
    }
    let wrapper = root
        .entries()
        .find(|(name, content)| is_wrapper(name, *content));
    let wrapper = wrapper.map(|(_, content)| content);
    let payload = if reply.endpoint().is_whole_reply() {
        // Any proxy might say `{}`, and it shows nothing of the method.
        if root.entries().next().is_none() {
            let message = "the gateway sent an empty success, with nothing in it";
            return Err(Error::new(ErrorKind::Unavailable, message));
        }
        root
    } else {
        wrapper.ok_or_else(|| no_wrapper(reply, root))?
    };
    Ok(Payload::new(Some(payload)).with_request_id(request_id(root)))
}

/// A wrapper's name does not follow from its method, so only its ending counts.
fn is_wrapper(name: &str, content: Node<'_>) -> bool {
    let is_named_so = name == "response" || name.ends_with("_response");
    is_named_so && name != FAILURE && content.text().is_none()
}

/// It stands in the wrapper, whatever that is called, or at the top where there is none.
fn request_id(root: Node<'_>) -> String {
    let members = root.entries().map(|(_, member)| member);
    let id = std::iter::once(root)
        .chain(members)
        .find_map(|node| node.get("request_id")?.text());
    id.unwrap_or_default().into_owned()
}

/// About one method in ten has a stray wrapper or none. A request id shows that this is one of them.
fn no_wrapper(reply: &Reply<'_>, root: Node<'_>) -> Error {
    let request_id = request_id(root);
    if request_id.is_empty() {
        return reply.not_an_envelope();
    }
    let message = "the reply has no member named `response` or `*_response`; if this method has \
                   another wrapper or none, declare it with `whole_reply`";
    Error::new(ErrorKind::Decode, message).with_request_id(request_id)
}

fn refusal(failure: Node<'_>) -> Error {
    let code = failure.text_of("error_code");
    let (message, detail) = (failure.text_of("error_msg"), failure.text_of("sub_msg"));
    let mut parts = vec![&*message, &*detail];
    parts.retain(|part| !part.is_empty());
    parts.dedup();

    let of_kind = |kind| Error::new(kind, parts.join(": "));
    let number = code.parse().unwrap_or(0);
    let error = match (number, kind(number, &message)) {
        (10_014, _) => of_kind(ErrorKind::Token).with_consent_needed(),
        (52_101, _) => of_kind(ErrorKind::RateLimited).with_ban(Ban::Method),
        (_, Some(kind)) => of_kind(kind),
        // A code that is not listed may be a failure of Pinduoduo's own.
        (_, None) => of_kind(ErrorKind::Rejected).with_outcome_unknown(),
    };
    error
        .with_code(code)
        .with_sub_code(failure.text_of("sub_code"))
        .with_request_id(failure.text_of("request_id"))
}

/// The sub-code has no say: under 50001 it is the method's own, and can look like one of these.
fn kind(code: u32, message: &str) -> Option<ErrorKind> {
    Some(match code {
        // 10001 is any bad system parameter, and its message names which.
        10_001 if message.contains("timestamp") => ErrorKind::Clock,
        10_001 if message.contains("access_token") => ErrorKind::Token,
        10_000..=10_002 | 10_017 | 20_007 | 20_034 | 20_035 | 21_001 | 21_002 | 50_012 | 52_004 => {
            ErrorKind::InvalidRequest
        }
        10_010 | 10_011 | 10_016 | 10_018 => ErrorKind::Credentials,
        20_004 => ErrorKind::Signature,
        10_019 | 10_035 | 20_032 => ErrorKind::Token,
        20_005 | 20_031 | 30_000 | 30_001 | 70_032 | 70_034 | 70_035 => ErrorKind::Permission,
        70_031 => ErrorKind::RateLimited,
        70_036 => ErrorKind::QuotaExhausted,
        50_000 | 50_002 | 52_001 | 52_002 | 52_102 | 52_103 | 70_033 => ErrorKind::Unavailable,
        50_001 => ErrorKind::Rejected,
        _ => return None,
    })
}
