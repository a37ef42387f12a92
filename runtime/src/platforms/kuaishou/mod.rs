//! Kuaishou's e-commerce open platform (快手电商开放平台).

mod codes;
mod envelope;
mod oauth;
#[cfg(feature = "push")]
pub mod push;

use std::fmt;

use base64::prelude::{BASE64_STANDARD, Engine};
use hmac::{Hmac, KeyInit, Mac};
use md5::{Digest, Md5};
use sha2::Sha256;

use crate::platform::{Attempt, Encoding, HttpRequest, OAuth, Payload, Reply, Secret, TimeFormat};
use crate::{Auth, Error, Platform, Verb};

const ENCODING: Encoding = Encoding::json(TimeFormat::EpochMillis)
    .camel_case_throughout()
    .with_files();

/// An app on Kuaishou's e-commerce platform (快手小店). A shop's token is its `access_token`.
///
/// ```
/// use kaifang::{Client, Kuaishou};
///
/// let shop = Client::builder(Kuaishou::new("ks123", "sign secret")).build()?.with_token("token");
/// # Ok::<(), kaifang::Error>(())
/// ```
#[derive(Clone)]
pub struct Kuaishou {
    app_key: String,
    sign_secret: Secret,
    app_secret: Option<Secret>,
    sign_method: SignMethod,
    /// Keyed once for all calls.
    mac: Hmac<Sha256>,
}

/// How Kuaishou requests are signed (`signMethod`).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SignMethod {
    /// `MD5`, in lower-case hex.
    Md5,
    /// `HMAC_SHA256`, in Base64.
    #[default]
    HmacSha256,
}

impl Kuaishou {
    /// An app that signs with `HMAC_SHA256`. The `signSecret` (签名密钥) is not the OAuth app secret.
    #[expect(clippy::missing_panics_doc, reason = "HMAC takes a key of any length")]
    pub fn new(app_key: impl Into<String>, sign_secret: impl Into<String>) -> Self {
        let sign_secret = Secret::new(sign_secret);
        Self {
            app_key: Secret::trim(&app_key.into()).to_owned(),
            mac: Hmac::new_from_slice(sign_secret.expose().as_bytes()).expect("any key will do"),
            sign_secret,
            app_secret: None,
            sign_method: SignMethod::default(),
        }
    }

    /// Chooses how requests are signed.
    #[must_use]
    pub fn sign_method(mut self, sign_method: SignMethod) -> Self {
        self.sign_method = sign_method;
        self
    }

    /// Sets the `appSecret`, which only OAuth needs: exchanging codes and refreshing tokens.
    #[must_use]
    pub fn app_secret(mut self, app_secret: impl Into<String>) -> Self {
        self.app_secret = Some(Secret::new(app_secret));
        self
    }

    fn signature<'a>(&self, pairs: impl Iterator<Item = (&'a str, &'a str)>) -> String {
        let mut text = String::with_capacity(768);
        for (name, value) in pairs {
            text.push_str(name);
            text.push('=');
            text.push_str(value);
            text.push('&');
        }
        text.push_str("signSecret=");
        let secret = self.sign_secret.expose();
        match self.sign_method {
            SignMethod::Md5 => {
                hex::encode(Md5::new_with_prefix(text).chain_update(secret).finalize())
            }
            SignMethod::HmacSha256 => {
                let mac = self.mac.clone().chain_update(text).chain_update(secret);
                BASE64_STANDARD.encode(mac.finalize().into_bytes())
            }
        }
    }
}

impl Platform for Kuaishou {
    fn name(&self) -> &'static str {
        "kuaishou"
    }

    fn gateway(&self) -> &'static str {
        "https://openapi.kwaixiaodian.com"
    }

    fn app_key(&self) -> &str {
        &self.app_key
    }

    fn secrets(&self) -> Vec<&Secret> {
        std::iter::once(&self.sign_secret)
            .chain(&self.app_secret)
            .collect()
    }

    fn encoding(&self) -> Encoding {
        ENCODING
    }

    fn auth(&self) -> Auth {
        Auth::Required
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        let (endpoint, params) = (attempt.endpoint(), attempt.params());
        let method = attempt.dotted_method()?;
        let (mut timestamp, mut version) = (itoa::Buffer::new(), itoa::Buffer::new());
        let param = ("param", params.json().unwrap_or("{}"));
        let sign_method = match self.sign_method {
            SignMethod::Md5 => "MD5",
            SignMethod::HmacSha256 => "HMAC_SHA256",
        };
        let signed = [
            ("access_token", attempt.token().unwrap_or_default()),
            ("appkey", &self.app_key),
            ("method", method),
            param,
            ("signMethod", sign_method),
            ("timestamp", timestamp.format(attempt.time().unix_millis())),
            ("version", version.format(endpoint.version())),
        ];
        let signed = signed
            .iter()
            .copied()
            .filter(|(_, value)| !value.is_empty());
        let sign = self.signature(signed.clone());

        let mut path = String::with_capacity(method.len() + 1);
        path.push('/');
        path.extend(
            method
                .bytes()
                .map(|byte| if byte == b'.' { '/' } else { char::from(byte) }),
        );
        let system = signed.filter(|(name, _)| *name != "param");
        let layout = attempt
            .layout(&path)
            .query(system)
            .query([("sign", sign.as_str())]);
        if params.files().len() > 0 {
            layout.post_multipart([param], params.files())
        } else if endpoint.verb() == Verb::Get {
            layout.query([param]).get()
        } else {
            layout.post_form([param])
        }
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        envelope::open(reply)
    }

    fn oauth(&self) -> Option<&dyn OAuth> {
        Some(self)
    }
}

/// A keyed HMAC is as good as the secret, so it is left out.
impl fmt::Debug for Kuaishou {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Kuaishou")
            .field("app_key", &self.app_key)
            .field("sign_method", &self.sign_method)
            .finish_non_exhaustive()
    }
}
