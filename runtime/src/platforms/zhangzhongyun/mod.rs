//! Zhangzhongyun's channel interface (掌中云渠道开放接口).

use crate::platform::{Payload, Reply, Secret};
use crate::{Error, ErrorKind, open_platform};

/// An app on Zhangzhongyun (掌中云). It has no tokens, and a method is named by its path.
///
/// The client keeps to the platform's 1,000 calls a day; see
/// [`daily_budget`](crate::ClientBuilder::daily_budget).
#[open_platform(
    crate = crate,
    name = "zhangzhongyun",
    aliases = ["zzy", "掌中云"],
    host = "https://openapi.818tu.com",
    path = "{method}",
    example = "/partners/channel/channels/list",
    verb = "GET",
    time = "iso8601",
    lists = "commas",
    query("key" = "{key}", "sign" = "{sign}"),
    // The guide does not say whether to sign before URL-encoding; the other platforms do.
    sign(text = "{secret}{pairs}", pair = "{name}={value}", join = "&", digest = "md5", output = "hex"),
    reply = open,
    daily_budget = 1000,
)]
#[derive(Debug, Clone)]
pub struct Zhangzhongyun {
    key: String,
    secret: Secret,
}

fn open<'a>(reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
    let status = reply.status();
    if status.is_success() {
        let data = reply
            .json()?
            .get("data")
            .ok_or_else(|| reply.not_an_envelope())?;
        return Ok(Payload::new(Some(data)));
    }
    // The guide lists no codes, so this reading of the status is an assumption.
    let kind = match status.as_u16() {
        400 | 422 => ErrorKind::InvalidRequest,
        401 => ErrorKind::Credentials,
        403 => ErrorKind::Permission,
        429 => ErrorKind::QuotaExhausted,
        500..=599 => ErrorKind::Unavailable,
        _ => ErrorKind::Rejected,
    };
    let message = reply
        .json()
        .ok()
        .and_then(|root| root.get("message")?.text());
    let error = match message {
        Some(message) => Error::new(kind, message),
        // Without the gateway's words this may be a proxy, which cannot say what ran.
        None => Error::new(kind, format!("HTTP {status}")).with_outcome_unknown(),
    };
    Err(error.with_code(status.as_str()))
}
