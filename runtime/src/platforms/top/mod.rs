//! The Taobao Open Platform (淘宝开放平台, TOP).

mod envelope;
mod oauth;
mod signer;
pub mod spi;

pub(super) use self::envelope::coded_error;
pub(super) use self::signer::Signer;
pub(super) use self::spi::NOTES;
use crate::platform::{Attempt, Encoding, HttpRequest, OAuth, Payload, Reply, Secret, TimeFormat};
use crate::{Error, Platform};

/// TOP takes a GET only if the whole URL is shorter than this.
const URL_LIMIT: usize = 1_024;

/// An app on the Taobao Open Platform (淘宝开放平台). A shop's token is its `session`.
///
/// ```
/// use kaifang::top::{Format, SignMethod};
/// use kaifang::{Client, Top};
///
/// let top = Top::new("12345678", "helloworld").sign_method(SignMethod::Md5).format(Format::Xml);
/// let app = Client::builder(top).build()?;
/// # Ok::<(), kaifang::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Top {
    app_key: String,
    secret: Secret,
    signer: Signer,
    format: Format,
    overseas: bool,
}

/// How TOP requests are signed (`sign_method`).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SignMethod {
    /// `md5`: the text between two copies of the secret.
    Md5,
    /// `hmac`: HMAC-MD5.
    Hmac,
    /// `hmac-sha256`.
    #[default]
    HmacSha256,
}

/// The form in which TOP is asked to reply. One struct reads all three.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// JSON in an envelope.
    #[default]
    Json,
    /// JSON with `simplify=true`. It has no envelope, so any JSON object passes for a success.
    SimplifiedJson,
    /// XML.
    Xml,
}

impl Top {
    /// An app that signs with `hmac-sha256`, asks for JSON and uses the mainland gateway.
    pub fn new(app_key: impl Into<String>, secret: impl Into<String>) -> Self {
        let secret = Secret::new(secret);
        Self {
            app_key: Secret::trim(&app_key.into()).to_owned(),
            signer: Signer::new(SignMethod::default(), &secret),
            secret,
            format: Format::default(),
            overseas: false,
        }
    }

    /// Chooses how requests are signed.
    #[must_use]
    pub fn sign_method(mut self, sign_method: SignMethod) -> Self {
        self.signer = Signer::new(sign_method, &self.secret);
        self
    }

    /// Chooses the form of replies.
    #[must_use]
    pub fn format(mut self, format: Format) -> Self {
        self.format = format;
        self
    }

    /// Uses the gateway for apps hosted outside China (海外环境).
    #[must_use]
    pub fn overseas(mut self) -> Self {
        self.overseas = true;
        self
    }
}

impl Platform for Top {
    fn name(&self) -> &'static str {
        "top"
    }

    fn gateway(&self) -> &str {
        if self.overseas {
            "https://api.taobao.com"
        } else {
            "https://gw.api.taobao.com"
        }
    }

    fn app_key(&self) -> &str {
        &self.app_key
    }

    fn secrets(&self) -> Vec<&Secret> {
        vec![&self.secret]
    }

    fn encoding(&self) -> Encoding {
        Encoding::flat(TimeFormat::Local).with_files()
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        attempt.reserve(|name| {
            matches!(
                name,
                "app_key"
                    | "format"
                    | "method"
                    | "session"
                    | "sign"
                    | "sign_method"
                    | "simplify"
                    | "timestamp"
                    | "v"
            )
        })?;
        let timestamp = TimeFormat::Local.format(attempt.time());
        let (format, simplify) = match self.format {
            Format::Json => ("json", ""),
            Format::SimplifiedJson => ("json", "true"),
            Format::Xml => ("xml", ""),
        };
        let system = [
            ("app_key", self.app_key.as_str()),
            ("format", format),
            ("method", attempt.dotted_method()?),
            ("session", attempt.token().unwrap_or_default()),
            ("sign_method", self.signer.name()),
            ("simplify", simplify),
            ("timestamp", &timestamp),
            ("v", "2.0"),
        ];
        let system = system
            .iter()
            .copied()
            .filter(|(_, value)| !value.is_empty());
        let params = attempt.params();
        let sign = self
            .signer
            .sign(&self.secret, params.pairs_with(system.clone()));

        let layout = attempt
            .layout("/router/rest")
            .query(system)
            .query([("sign", sign.as_str())]);
        if params.files().len() > 0 {
            layout.post_multipart(params.pairs(), params.files())
        } else if attempt.endpoint().is_idempotent() {
            layout.get_or_post_form(URL_LIMIT, params.pairs())
        } else {
            // Proxies feel free to repeat a GET.
            layout.post_form(params.pairs())
        }
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        envelope::open(reply, self.format == Format::SimplifiedJson)
    }

    fn oauth(&self) -> Option<&dyn OAuth> {
        Some(self)
    }
}
