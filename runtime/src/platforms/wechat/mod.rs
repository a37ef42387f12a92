//! WeChat Shop (微信小店), for a seller's own app (自研).

mod envelope;
#[cfg(feature = "push")]
pub mod push;
mod token;

use crate::open_platform;
use crate::platform::Secret;

/// One shop on WeChat Shop (微信小店), by its own app id and secret. A method is a path.
///
/// The client gets and renews the shop's stable token (稳定版接口调用凭据) by itself, and needs no
/// store for that. It never forces a refresh, so any number of processes can serve one shop.
/// [`with_app`](crate::Client::with_app) gives each further shop a client on the same connections.
///
/// ```
/// use kaifang::{Client, Wechat};
///
/// let tea = Client::builder(Wechat::new("wx0000000000000001", "tea's secret")).build()?;
/// let cups = tea.with_app(Wechat::new("wx0000000000000002", "cups' secret"))?;
/// assert_eq!(cups.shop_id(), Some("wx0000000000000002"));
/// # Ok::<(), kaifang::Error>(())
/// ```
///
/// A service provider's (第三方平台) chain of tokens is not built in. A provider that runs the chain
/// itself passes each `authorizer_access_token` to [`with_token`](crate::Client::with_token).
#[open_platform(
    crate = crate,
    name = "wechat",
    aliases = ["weixin", "wx", "微信", "微信小店", "视频号小店"],
    host = "https://api.weixin.qq.com",
    path = "{method}",
    example = "/channels/ec/order/get",
    field_time = "seconds",
    query("access_token" = "{token}"),
    body = "{json}",
    reply = envelope::open,
    errors(
        Token = [40001, 40014, 41001, 42001, 61003, 61023],
        Credentials = [40013, 40125, 41002, 41004, 61005, 61006],
        Permission = [
            40164, 45035, 48001, 48004, 50001, 50002, 61004, 61007, 89503, 89506, 89507,
            10080000, 10080001,
        ],
        InvalidRequest = [31042, 40002, 40066, 40097, 43001, 43002, 44002, 47001, 61009, 61010, 606006],
        RateLimited = [45011],
        QuotaExhausted = [45009],
        Unavailable = ["-1", 100003],
        Rejected = [
            100002, 108009, 109000, 109001, 109002, 606003, 606005, 606031, 10020000, 10020054,
            10021050,
        ],
    ),
    auth = "required",
    oauth,
)]
#[derive(Debug, Clone)]
pub struct Wechat {
    app_id: String,
    secret: Secret,
}
