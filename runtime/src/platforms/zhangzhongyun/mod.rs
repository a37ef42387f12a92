//! Zhangzhongyun's channel interface (掌中云渠道开放接口).

use md5::{Digest, Md5};

use super::digest::Hex;
use crate::platform::{Attempt, Encoding, HttpRequest, Payload, Reply, Secret, TimeFormat};
use crate::{Auth, Error, ErrorKind, Platform};

/// An app on Zhangzhongyun (掌中云). It has no tokens, and a method is named by its path.
///
/// The client keeps to the platform's 1,000 calls a day; see
/// [`daily_budget`](crate::ClientBuilder::daily_budget).
#[derive(Debug, Clone)]
pub struct Zhangzhongyun {
    key: String,
    secret: Secret,
}

impl Zhangzhongyun {
    /// An app with this API key and secret.
    pub fn new(key: impl Into<String>, secret: impl Into<String>) -> Self {
        Self {
            key: Secret::trim(&key.into()).to_owned(),
            secret: Secret::new(secret),
        }
    }
}

impl Platform for Zhangzhongyun {
    fn name(&self) -> &'static str {
        "zhangzhongyun"
    }

    fn gateway(&self) -> &'static str {
        "https://openapi.818tu.com"
    }

    fn app_key(&self) -> &str {
        &self.key
    }

    fn secrets(&self) -> Vec<&Secret> {
        vec![&self.secret]
    }

    fn encoding(&self) -> Encoding {
        Encoding::flat(TimeFormat::Iso8601)
    }

    fn auth(&self) -> Auth {
        Auth::None
    }

    fn daily_budget(&self) -> Option<u32> {
        Some(1_000)
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        attempt.reserve(|name| matches!(name, "key" | "sign"))?;
        let path = checked_path(attempt.endpoint().method())?;
        let pairs = || attempt.params().pairs_with([("key", self.key.as_str())]);

        // The guide does not say whether to sign before URL-encoding; the other platforms do.
        let mut text = String::with_capacity(512);
        for (name, value) in pairs().filter(|(_, value)| !value.is_empty()) {
            text.push_str(name);
            text.push('=');
            text.push_str(value);
            text.push('&');
        }
        text.pop();
        let sign = Hex::lower(
            &Md5::new_with_prefix(self.secret.expose())
                .chain_update(text)
                .finalize(),
        );

        attempt
            .layout(path)
            .query(pairs())
            .query([("sign", sign.as_str())])
            .get()
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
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
}

/// Keeps a method from reaching another host, a parent path or the query.
fn checked_path(method: &str) -> Result<&str, Error> {
    let is_segment = |segment: &[u8]| {
        let allowed =
            |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
        !matches!(segment, b"" | b"." | b"..") && segment.iter().all(allowed)
    };
    match method.as_bytes() {
        [b'/', segments @ ..] if segments.split(|byte| *byte == b'/').all(is_segment) => Ok(method),
        _ => Err(Error::new(
            ErrorKind::InvalidRequest,
            "a Zhangzhongyun method is a path, such as `/partners/channel/orders/list`",
        )),
    }
}
