//! The Taobao Open Platform (淘宝开放平台, TOP).

mod envelope;
mod oauth;
pub mod spi;

pub(super) use self::envelope::coded_error;
pub(super) use self::spi::NOTES;
use crate::platform::{Payload, Reply, Secret};
use crate::{Error, open_platform};

/// An app on the Taobao Open Platform (淘宝开放平台). A shop's token is its `session`.
///
/// By default it signs with `hmac-sha256`, asks for JSON and uses the mainland gateway.
///
/// ```
/// use kaifang::top::{Format, SignMethod};
/// use kaifang::{Client, Top};
///
/// let top = Top::new("12345678", "helloworld").sign_method(SignMethod::Md5).format(Format::Xml);
/// let app = Client::builder(top).build()?;
/// # Ok::<(), kaifang::Error>(())
/// ```
#[open_platform(
    crate = crate,
    name = "top",
    aliases = ["taobao", "tmall", "淘宝", "天猫", "淘宝开放平台"],
    host = "{host}",
    path = "/router/rest",
    methods = "dotted",
    example = "taobao.item.seller.get",
    verb = "GET if idempotent",
    url_limit = 1024,
    time = "local",
    lists = "commas",
    files,
    query(
        "app_key" = "{app_key}",
        "format" = "{format}",
        "method" = "{method}",
        "session" = "{token}",
        "sign" = "{sign}",
        "sign_method" = "{sign_method}",
        "simplify" = "{simplify}",
        "timestamp" = "{time}",
        "v" = "2.0",
    ),
    form(),
    sign(
        text = "{pairs}",
        output = "HEX",
        when(SignMethod::HmacSha256, name = "hmac-sha256", digest = "hmac-sha256"),
        when(SignMethod::Hmac, name = "hmac", digest = "hmac-md5"),
        when(SignMethod::Md5, name = "md5", digest = "md5", text = "{secret}{pairs}{secret}"),
    ),
    reply = Self::open_envelope,
    oauth,
)]
#[derive(Debug, Clone)]
pub struct Top {
    app_key: String,
    secret: Secret,
    sign_method: SignMethod,
    #[open_platform(default = "https://gw.api.taobao.com")]
    host: &'static str,
    #[open_platform(default = "json")]
    format: &'static str,
    #[open_platform(default = "")]
    simplify: &'static str,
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
    /// Chooses the form of replies.
    #[must_use]
    pub fn format(mut self, format: Format) -> Self {
        (self.format, self.simplify) = match format {
            Format::Json => ("json", ""),
            Format::SimplifiedJson => ("json", "true"),
            Format::Xml => ("xml", ""),
        };
        self
    }

    /// Uses the gateway for apps hosted outside China (海外环境).
    #[must_use]
    pub fn overseas(mut self) -> Self {
        self.host = "https://api.taobao.com";
        self
    }

    fn open_envelope<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        envelope::open(reply, !self.simplify.is_empty())
    }
}
