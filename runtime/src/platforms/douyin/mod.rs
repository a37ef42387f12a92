//! Douyin's e-commerce open platform (抖店开放平台).

mod codes;
mod envelope;
mod oauth;
pub mod push;
mod signer;

use self::signer::Signer;
use crate::platform::{Attempt, Encoding, HttpRequest, OAuth, Payload, Reply, Secret, TimeFormat};
use crate::{Auth, Error, Platform};

/// The gateway parses a body and writes it out again to check the signature, so the text that is
/// signed has to be the one that it would write.
const ENCODING: Encoding = Encoding::json(TimeFormat::EpochSeconds)
    .canonical()
    .replies_in_seconds();

/// An app on Douyin's e-commerce platform (抖店). A shop's token is its `access_token`.
///
/// ```
/// use kaifang::{Client, Douyin};
///
/// let douyin = Douyin::new("7000000000000000001", "app secret");
/// let shop = Client::builder(douyin).build()?.with_token("token");
/// # Ok::<(), kaifang::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Douyin {
    app_key: String,
    signer: Signer,
    sign_method: SignMethod,
    service_id: Option<String>,
    is_sellers_own: bool,
}

/// How Douyin requests are signed (`sign_method`).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SignMethod {
    /// `md5`, which Douyin means to retire.
    Md5,
    /// `hmac-sha256`.
    #[default]
    HmacSha256,
}

impl Douyin {
    /// An app that signs with `hmac-sha256`. Its one secret serves calls, OAuth and pushes.
    pub fn new(app_key: impl Into<String>, app_secret: impl Into<String>) -> Self {
        Self {
            app_key: Secret::trim(&app_key.into()).to_owned(),
            signer: Signer::new(Secret::new(app_secret)),
            sign_method: SignMethod::default(),
            service_id: None,
            is_sellers_own: false,
        }
    }

    /// Chooses how requests are signed.
    #[must_use]
    pub fn sign_method(mut self, sign_method: SignMethod) -> Self {
        self.sign_method = sign_method;
        self
    }

    /// Sets the id of the app's listing in the service market (服务市场), which only the
    /// [consent URL](crate::Client::consent) needs. It is not the app key.
    #[must_use]
    pub fn service_id(mut self, service_id: impl Into<String>) -> Self {
        let service_id = Secret::trim(&service_id.into()).to_owned();
        self.service_id = Some(service_id).filter(|id| !id.is_empty());
        self
    }

    /// Says that the app is the seller's own (自用型). It then needs no consent:
    /// [`shop`](crate::Client::shop) gets a grant by the shop's id whenever it has none that works.
    #[must_use]
    pub fn sellers_own(mut self) -> Self {
        self.is_sellers_own = true;
        self
    }

    /// Signs `param_json`, and posts those same bytes.
    fn post(&self, attempt: &Attempt<'_>, param_json: &str) -> Result<HttpRequest, Error> {
        let method = attempt.dotted_method()?;
        let timestamp = TimeFormat::Local.format(attempt.time());
        let signed = [
            ("app_key", self.app_key.as_str()),
            ("method", method),
            ("param_json", param_json),
            ("timestamp", &timestamp),
            ("v", "2"),
        ];
        let sign = self.signer.sign(self.sign_method, &signed);
        let sign_method = match self.sign_method {
            SignMethod::Md5 => "md5",
            SignMethod::HmacSha256 => "hmac-sha256",
        };
        attempt
            .layout(&format!("/{}", method.replace('.', "/")))
            .query(signed.into_iter().filter(|(name, _)| *name != "param_json"))
            .query(attempt.token().map(|token| ("access_token", token)))
            .query([("sign_method", sign_method), ("sign", &sign)])
            // The older codes clash with today's.
            .header("x-open-no-old-err-code", "1")?
            .post("application/json", param_json.into())
    }
}

impl Platform for Douyin {
    fn name(&self) -> &'static str {
        "douyin"
    }

    fn gateway(&self) -> &'static str {
        "https://openapi-fxg.jinritemai.com"
    }

    fn app_key(&self) -> &str {
        &self.app_key
    }

    fn secrets(&self) -> Vec<&Secret> {
        vec![self.signer.secret()]
    }

    fn encoding(&self) -> Encoding {
        ENCODING
    }

    fn auth(&self) -> Auth {
        Auth::Required
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        self.post(attempt, attempt.params().json().unwrap_or("{}"))
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        envelope::open(reply)
    }

    fn oauth(&self) -> Option<&dyn OAuth> {
        Some(self)
    }
}
