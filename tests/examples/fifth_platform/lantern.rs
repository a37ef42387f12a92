//! Lantern, an invented platform.
//!
//! A call is a form, posted to `/v1/{method}`, with the fields `app`, `time` and, for a shop,
//! `token`. Its `X-Sign` header is the hex SHA-256 of the method, each `name:value` in order of
//! name, and the secret, each on a line of its own. A reply is `{"ok": true, "result": ...}` or
//! `{"ok": false, "why": "busy"}`. Times are seconds since 1970.

use kaifang::oauth::OAuth;
use kaifang::platform::{Attempt, Encoding, HttpRequest, Payload, Reply, Secret, TimeFormat};
use kaifang::{Auth, Error, ErrorKind, Platform};
use sha2::{Digest, Sha256};

pub struct Lantern {
    pub app_id: String,
    pub secret: Secret,
}

impl Platform for Lantern {
    fn name(&self) -> &'static str {
        "lantern"
    }

    fn gateway(&self) -> &'static str {
        "https://api.lantern.example"
    }

    fn app_key(&self) -> &str {
        &self.app_id
    }

    fn secrets(&self) -> Vec<&Secret> {
        vec![&self.secret]
    }

    fn encoding(&self) -> Encoding {
        Encoding::flat(TimeFormat::EpochSeconds).replies_in_seconds()
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        attempt.reserve(|name| matches!(name, "app" | "time" | "token"))?;
        let method = attempt.dotted_method()?;
        let time = TimeFormat::EpochSeconds.format(attempt.time());
        let mut own = vec![("app", &*self.app_id), ("time", &*time)];
        own.extend(attempt.token().map(|token| ("token", token)));
        let pairs: Vec<_> = attempt.params().pairs_with(own).collect();

        let mut hash = Sha256::new_with_prefix(method);
        for (name, value) in &pairs {
            hash.update(format!("\n{name}:{value}"));
        }
        let hash = hash.chain_update("\n").chain_update(self.secret.expose());

        let layout = attempt.layout(&format!("/v1/{method}"));
        let layout = layout.header("x-sign", &hex::encode(hash.finalize()))?;
        layout.post_form(pairs)
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        let root = reply.json()?;
        let why = root.text_of("why");
        let kind = match (&*root.text_of("ok"), &*why) {
            ("true", _) => return Ok(Payload::new(root.get("result"))),
            ("false", "bad-sign") => ErrorKind::Signature,
            ("false", "bad-time") => ErrorKind::Clock,
            ("false", "bad-token") => ErrorKind::Token,
            ("false", "bad-request") => ErrorKind::InvalidRequest,
            ("false", "busy") => ErrorKind::RateLimited,
            ("false", "quota") => ErrorKind::QuotaExhausted,
            ("false", "down") => ErrorKind::Unavailable,
            ("false", _) => ErrorKind::Rejected,
            _ => return Err(reply.not_an_envelope()),
        };
        Err(Error::new(kind, root.text_of("message")).with_code(why))
    }

    fn auth(&self) -> Auth {
        Auth::Required
    }

    fn oauth(&self) -> Option<&dyn OAuth> {
        Some(self)
    }
}
