//! Ymatou's open platform (洋码头开放平台).

use md5::{Digest, Md5};

use super::digest::Hex;
use crate::platform::{Attempt, Encoding, HttpRequest, Payload, Reply, Secret, TimeFormat};
use crate::{Auth, Error, ErrorKind, Platform};

/// An app on Ymatou (洋码头). A shop's token is its `auth_code` (授权码), which does not expire.
#[derive(Debug, Clone)]
pub struct Ymatou {
    app_id: String,
    app_secret: Secret,
    path: &'static str,
}

impl Ymatou {
    /// An app that calls `/api/v1`, as the calling guide says.
    pub fn new(app_id: impl Into<String>, app_secret: impl Into<String>) -> Self {
        Self {
            app_id: Secret::trim(&app_id.into()).to_owned(),
            app_secret: Secret::new(app_secret),
            path: "/api/v1",
        }
    }

    /// Calls `/apigateway/v1` instead, as the seller handbook's examples do.
    #[must_use]
    pub fn handbook_path(mut self) -> Self {
        self.path = "/apigateway/v1";
        self
    }
}

impl Platform for Ymatou {
    fn name(&self) -> &'static str {
        "ymatou"
    }

    fn gateway(&self) -> &'static str {
        "https://open.ymatou.com"
    }

    fn app_key(&self) -> &str {
        &self.app_id
    }

    fn secrets(&self) -> Vec<&Secret> {
        vec![&self.app_secret]
    }

    fn encoding(&self) -> Encoding {
        Encoding::json(TimeFormat::Local)
    }

    fn auth(&self) -> Auth {
        Auth::Required
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        let timestamp = TimeFormat::Local.format(attempt.time());
        let in_url = [
            ("app_id", self.app_id.as_str()),
            ("method", attempt.dotted_method()?),
        ];
        let signed = [
            in_url[0],
            ("auth_code", attempt.token().unwrap_or_default()),
            ("biz_content", attempt.params().json().unwrap_or_default()),
            in_url[1],
            ("nonce_str", attempt.nonce()),
            ("sign_method", "MD5"),
            ("timestamp", &timestamp),
        ];
        let signed = signed
            .iter()
            .copied()
            .filter(|(_, value)| !value.is_empty());

        let mut text = String::with_capacity(768);
        for (name, value) in signed.clone() {
            text.push_str(name);
            text.push('=');
            text.push_str(value);
            text.push('&');
        }
        text.push_str("app_secret=");
        let sign = Hex::upper(
            &Md5::new_with_prefix(text)
                .chain_update(self.app_secret.expose())
                .finalize(),
        );

        let in_body = signed.filter(|(name, _)| !matches!(*name, "app_id" | "method"));
        let layout = attempt.layout(self.path).query(in_url);
        layout.post_json(in_body.chain([("sign", sign.as_str())]))
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        let root = reply.json()?;
        let code = root.text_of("code");
        let kind = match &*code {
            "0000" => return Ok(Payload::new(root.get("content"))),
            "0001" | "0005" | "0006" => ErrorKind::InvalidRequest,
            "0002" => ErrorKind::Token,
            "0003" => ErrorKind::Clock,
            "0004" => ErrorKind::Signature,
            "0009" => ErrorKind::Unavailable,
            // Other gateways say `"code": 0` or `200`, and that is no refusal.
            _ if code.len() < 4 => return Err(reply.not_an_envelope()),
            // Nor is a longer code than any of Ymatou's, unless it comes with Ymatou's `message`.
            _ if code.len() > 4 && root.get("message").is_none() => {
                return Err(reply.not_an_envelope());
            }
            _ => ErrorKind::Rejected,
        };
        let error = Error::new(kind, root.text_of("message")).with_code(code);
        // A code that is in no table may be a failure half way, or a proxy's.
        Err(match kind {
            ErrorKind::Rejected => error.with_outcome_unknown(),
            _ => error,
        })
    }
}
