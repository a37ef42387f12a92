//! The two gateways' replies, in which the gateway and the firm behind it both have a say.

use std::num::NonZeroU32;

use super::coded_error;
use crate::platform::{Node, Payload, Reply};
use crate::{Error, ErrorKind};

pub(super) fn from_warehouse<'a>(reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
    let root = root(reply)?;
    let response = root.get("response").filter(|response| response.is_object());
    let response = response.ok_or_else(|| reply.not_an_envelope())?;
    match response.text_of("flag").trim() {
        "success" => Ok(payload(response)),
        "failure" => {
            // A bare number is the warehouse's own code, and can mean anything.
            let code = response.text_of("code");
            let gateways_code = code
                .trim()
                .strip_prefix("TOP")
                .filter(|code| is_number(code));
            Err(refusal(response, gateways_code))
        }
        // It is no success, but nor has the warehouse said that it did nothing.
        _ => {
            let said = words(response);
            let message = "the reply's `flag` is neither `success` nor `failure`";
            let message = if said.is_empty() {
                message.to_owned()
            } else {
                format!("{message}: {said}")
            };
            Err(Error::new(ErrorKind::Rejected, message)
                .with_code(response.text_of("code"))
                .with_outcome_unknown())
        }
    }
}

pub(super) fn from_provider<'a>(reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
    let root = root(reply)?;
    let failed = |node: Node<'_>| node.text_of("flag").trim().eq_ignore_ascii_case("failure");
    // A bare object can have a member of that name among its others.
    let is_wrapped = root
        .entries()
        .all(|(name, _)| name == "response" || name == "request_id");
    match root.get("response") {
        Some(inner) if failed(inner) => {
            let code = inner.text_of("code");
            let code = code.trim().trim_start_matches("TOP");
            Err(refusal(inner, Some(code).filter(|code| is_number(code))))
        }
        Some(inner) if is_wrapped && (inner.is_object() || inner.is_null()) => Ok(payload(inner)),
        // Any proxy might say `{}`, and it shows nothing of a provider.
        _ if reply.is_xml() || root.entries().next().is_none() => Err(reply.not_an_envelope()),
        // The gateway wraps its own refusals, so this code is the provider's, and can mean anything.
        _ if failed(root) => Err(refusal(root, None)),
        _ => Ok(payload(root)),
    }
}

/// The body, unless the gateway refused the call before it knew whose form to answer in.
fn root<'a>(reply: &Reply<'a>) -> Result<Node<'a>, Error> {
    let root = reply.json_or_xml()?;
    match root
        .get("error_response")
        .filter(|failure| !failure.is_null())
    {
        Some(failure) => Err(refusal(failure, Some(&failure.text_of("code")))),
        None => Ok(root),
    }
}

fn payload(response: Node<'_>) -> Payload<'_> {
    Payload::new(Some(response)).with_request_id(response.text_of("request_id"))
}

fn refusal(failure: Node<'_>, gateways_code: Option<&str>) -> Error {
    let (mut sub_code, said) = (failure.text_of("sub_code"), words(failure));
    if sub_code.trim().is_empty() {
        sub_code = sub_code_in(&said).unwrap_or_default().to_owned().into();
    }
    let error = match gateways_code {
        // No warehouse has this `customerId`, so none was asked.
        Some("60") if sub_code.is_empty() => Error::new(ErrorKind::Rejected, said),
        Some(code) => coded_error(code, &sub_code, said),
        // The gateway's word for a server that broke or timed out, whatever code stands beside it.
        None if sub_code.starts_with("isp.") => Error::new(ErrorKind::Unavailable, said),
        None => Error::new(ErrorKind::Rejected, said),
    };
    error
        .with_code(failure.text_of("code").trim())
        .with_sub_code(sub_code)
        .with_request_id(failure.text_of("request_id"))
        .with_payload(failure)
}

/// The gateway has no element for a sub-code, and writes `Remote service error | isp.http-read-timeout`.
fn sub_code_in(words: &str) -> Option<&str> {
    let after_a_bar = words.split('|').skip(1);
    let mut first_words = after_a_bar.filter_map(|part| part.split_whitespace().next());
    let code = first_words.find(|word| {
        let (group, name) = word.split_once('.').unwrap_or_default();
        [group, name]
            .iter()
            .all(|part| part.starts_with(|c: char| c.is_ascii_lowercase()))
            && group.bytes().all(|byte| byte.is_ascii_lowercase())
    });
    code.map(|code| code.trim_end_matches(':'))
}

fn is_number(code: &str) -> bool {
    code.parse::<NonZeroU32>().is_ok()
}

fn words(failure: Node<'_>) -> String {
    let parts = ["message", "msg", "sub_message", "sub_msg"].map(|name| failure.text_of(name));
    let parts: Vec<&str> = parts
        .iter()
        .map(|part| part.trim())
        .filter(|part| !part.is_empty())
        .collect();
    parts.join(": ")
}
