//! Kuaishou's e-commerce open platform (快手电商开放平台).

mod codes;
mod envelope;
mod oauth;
#[cfg(feature = "push")]
pub mod push;

use crate::open_platform;
use crate::platform::Secret;

/// An app on Kuaishou's e-commerce platform (快手小店). A shop's token is its `access_token`.
///
/// It signs with its `signSecret` (签名密钥), which is not the app secret of OAuth.
///
/// ```
/// use kaifang::{Client, Kuaishou};
///
/// let shop = Client::builder(Kuaishou::new("ks123", "sign secret")).build()?.with_token("token");
/// # Ok::<(), kaifang::Error>(())
/// ```
#[open_platform(
    crate = crate,
    name = "kuaishou",
    aliases = ["ks", "kwai", "快手", "快手电商", "快手小店"],
    host = "https://openapi.kwaixiaodian.com",
    path = "/{method|slashes}",
    example = "open.order.detail",
    verb = "GET if idempotent",
    time = "millis",
    names = "camelCase",
    files,
    query(
        "access_token" = "{token}",
        "appkey" = "{app_key}",
        "method" = "{method}",
        "sign" = "{sign}",
        "signMethod" = "{sign_method}",
        "timestamp" = "{time}",
        "version" = "{version}",
    ),
    form("param" = "{json}"),
    sign(
        text = "{pairs}&signSecret={sign_secret}",
        pair = "{name}={value}",
        join = "&",
        signs_empty,
        when(SignMethod::HmacSha256, name = "HMAC_SHA256", digest = "hmac-sha256", output = "base64"),
        when(SignMethod::Md5, name = "MD5", digest = "md5", output = "hex"),
    ),
    reply = envelope::open,
    auth = "required",
    oauth,
    request_keys(scope, whole_reply),
)]
#[derive(Debug, Clone)]
pub struct Kuaishou {
    app_key: String,
    sign_secret: Secret,
    /// Sets the `appSecret`, which only OAuth needs: exchanging codes and refreshing tokens.
    app_secret: Option<Secret>,
    sign_method: SignMethod,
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
