//! JD's open platform (京东宙斯, JOS).

mod envelope;
mod oauth;

use crate::open_platform;
use crate::platform::Secret;

/// An app on JD's open platform (京东宙斯). A shop's token is its `access_token`.
///
/// JD's names follow no rule, so fields are sent as they are written. Give the others a `rename`.
///
/// ```
/// use kaifang::{Client, Jd};
///
/// let shop = Client::builder(Jd::new("app key", "app secret")).build()?.with_token("token");
/// # Ok::<(), kaifang::Error>(())
/// ```
#[open_platform(
    crate = crate,
    name = "jd",
    aliases = ["jingdong", "jos", "京东", "宙斯"],
    host = "https://api.jd.com",
    path = "/routerjson",
    methods = "dotted",
    example = "jingdong.pop.order.get",
    verb = "POST",
    time = "local",
    lists = "commas in json",
    query(
        "access_token" = "{token}",
        "app_key" = "{app_key}",
        "method" = "{method}",
        "sign" = "{sign}",
        "timestamp" = "{time}",
        "v" = "2.0",
    ),
    form("360buy_param_json" = "{json}"),
    sign(text = "{app_secret}{pairs}{app_secret}", digest = "md5", output = "HEX"),
    reply = envelope::open,
    flags = ["success", "apiResult.success"],
    errors(
        InvalidRequest = [4..=7, 13..=15, 60..=63, 68],
        Clock = [8],
        Signature = [11, 12],
        Token = [18, 19],
        Credentials = [20, 21],
        Permission = [3, 22, 24, 25, 64, 72, 73, 79, 80, 88],
        QuotaExhausted = [2],
        RateLimited = [3041],
        Unavailable = [1, 23, 43, 65..=67, 69],
        // 70 is left out: it says that a shipment of the order is under way, and that may be ours.
        Rejected = [71],
    ),
    oauth,
)]
#[derive(Debug, Clone)]
pub struct Jd {
    app_key: String,
    app_secret: Secret,
}
