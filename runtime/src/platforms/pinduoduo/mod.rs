//! Pinduoduo's open platform (拼多多开放平台).

mod envelope;
mod oauth;

use crate::open_platform;
use crate::platform::Secret;

/// An app on Pinduoduo's open platform (拼多多开放平台). A shop's token is its `access_token`.
///
/// Its one secret serves calls and OAuth.
///
/// ```
/// use kaifang::{Client, Pinduoduo};
///
/// let pinduoduo = Pinduoduo::new("client id", "client secret");
/// let shop = Client::builder(pinduoduo).build()?.with_token("token");
/// # Ok::<(), kaifang::Error>(())
/// ```
#[open_platform(
    crate = crate,
    name = "pinduoduo",
    aliases = ["pdd", "拼多多"],
    host = "https://gw-api.pinduoduo.com",
    path = "/api/router",
    // Every method that takes a file is served there, and only there.
    files(host = "https://gw-upload.pinduoduo.com", path = "/api/upload"),
    methods = "dotted",
    example = "pdd.order.information.get",
    verb = "POST",
    time = "seconds",
    json(
        "access_token" = "{token}",
        "client_id" = "{client_id}",
        "data_type" = "JSON",
        "sign" = "{sign}",
        "timestamp" = "{time}",
        "type" = "{method}",
    ),
    json_values = "text",
    sign(text = "{client_secret}{pairs}{client_secret}", signs_empty, digest = "md5", output = "HEX"),
    reply = envelope::open,
    oauth,
    request_keys(whole_reply),
)]
#[derive(Debug, Clone)]
pub struct Pinduoduo {
    client_id: String,
    client_secret: Secret,
}
