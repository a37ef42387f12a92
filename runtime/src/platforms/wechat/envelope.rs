//! WeChat's envelope: `errcode` and `errmsg`, with the payload's members beside them.

use super::Wechat;
use super::token::STABLE_TOKEN;
use crate::platform::http::StatusCode;
use crate::platform::{Declared, Payload, Reply};
use crate::{Error, ErrorKind};

pub(super) fn open<'a>(reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
    let method = reply.endpoint().method();
    let gives_tokens = method == STABLE_TOKEN || method.starts_with("/cgi-bin/component/");
    let root = reply.json().map_err(|error| barred(reply, error))?;
    let (code, message) = (root.text_of("errcode"), root.text_of("errmsg"));
    let (message, request_id) = message.rsplit_once("rid:").unwrap_or((&message, ""));
    let (message, request_id) = (message.trim_end_matches([' ', ',']), request_id.trim());
    let error = match &*code {
        "0" => return Ok(Payload::new(Some(root)).with_request_id(request_id)),
        "" if gives_tokens => return Ok(Payload::new(Some(root))),
        "" => return Err(barred(reply, reply.not_an_envelope())),
        // That call carries no token, so it is the secret that is wrong.
        "40001" if method == STABLE_TOKEN => {
            Error::new(ErrorKind::Credentials, message).with_code(code)
        }
        "61003" | "61023" => Wechat::DECLARATION
            .error(&code, message)
            .with_consent_needed(),
        code => Wechat::DECLARATION.error(code, message),
    };
    Err(error.with_request_id(request_id))
}

/// An address outside the shop's list can get HTTP 403 with no envelope.
fn barred(reply: &Reply<'_>, otherwise: Error) -> Error {
    if reply.status() != StatusCode::FORBIDDEN {
        return otherwise;
    }
    let message =
        "this machine's address may be missing from the shop's list (IP 白名单): HTTP 403";
    // It may be a proxy's answer, which cannot say what ran.
    Error::new(ErrorKind::Permission, message)
        .with_code("403")
        .with_outcome_unknown()
}
