//! Douyin's e-commerce open platform (抖店开放平台).

mod codes;
mod envelope;
mod oauth;
pub mod push;

use crate::open_platform;
use crate::platform::Secret;

/// An app on Douyin's e-commerce platform (抖店). A shop's token is its `access_token`.
///
/// Its one secret serves calls, OAuth and pushes.
///
/// ```
/// use kaifang::{Client, Douyin};
///
/// let douyin = Douyin::new("7000000000000000001", "app secret");
/// let shop = Client::builder(douyin).build()?.with_token("token");
/// # Ok::<(), kaifang::Error>(())
/// ```
#[open_platform(
    crate = crate,
    name = "douyin",
    aliases = ["doudian", "jinritemai", "dy", "抖店", "抖音"],
    host = "https://openapi-fxg.jinritemai.com",
    path = "/{method|slashes}",
    example = "order.searchList",
    verb = "POST",
    time = "local",
    field_time = "seconds",
    // The gateway parses a body and writes it out again to check the signature.
    canonical,
    query(
        "access_token" = "{token}",
        "app_key" = "{app_key}",
        "method" = "{method}",
        "sign" = "{sign}",
        "sign_method" = "{sign_method}",
        "timestamp" = "{time}",
        "v" = "2",
    ),
    // The older codes clash with today's.
    headers("x-open-no-old-err-code" = "1"),
    body = "{json}",
    sign(
        text = "{app_secret}{pairs}{app_secret}",
        except = ["access_token", "sign_method"],
        unsent("param_json" = "{json}"),
        signs_empty,
        output = "hex",
        when(SignMethod::HmacSha256, name = "hmac-sha256", digest = "hmac-sha256"),
        when(SignMethod::Md5, name = "md5", digest = "md5"),
    ),
    reply = envelope::open,
    auth = "required",
    oauth,
)]
#[derive(Debug, Clone)]
pub struct Douyin {
    app_key: String,
    app_secret: Secret,
    sign_method: SignMethod,
    /// Sets the id of the app's listing in the service market (服务市场), which only the
    /// [consent URL](crate::Client::consent) needs. It is not the app key.
    service_id: Option<String>,
    #[open_platform(default = false)]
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
    /// Says that the app is the seller's own (自用型). It then needs no consent:
    /// [`shop`](crate::Client::shop) gets a grant by the shop's id whenever it has none that works.
    #[must_use]
    pub fn sellers_own(mut self) -> Self {
        self.is_sellers_own = true;
        self
    }
}
