//! Ymatou's open platform (洋码头开放平台).

use crate::platform::{Declared, Payload, Reply, Secret};
use crate::{Error, open_platform};

/// An app on Ymatou (洋码头). A shop's token is its `auth_code` (授权码), which does not expire.
#[open_platform(
    crate = crate,
    name = "ymatou",
    aliases = ["ymt", "洋码头"],
    host = "https://open.ymatou.com",
    path = "{route}",
    methods = "dotted",
    example = "ymatou.sku.stock.update",
    verb = "POST",
    time = "local",
    query("app_id" = "{app_id}", "method" = "{method}"),
    json(
        "auth_code" = "{token}",
        "biz_content" = "{json|unless_empty}",
        "nonce_str" = "{nonce}",
        "sign" = "{sign}",
        "sign_method" = "{sign_method}",
        "timestamp" = "{time}",
    ),
    json_values = "text",
    sign(
        name = "MD5",
        text = "{pairs}&app_secret={app_secret}",
        pair = "{name}={value}",
        join = "&",
        digest = "md5",
        output = "HEX",
    ),
    reply = open,
    errors(
        InvalidRequest = ["0001", "0005", "0006"],
        Token = ["0002"],
        Clock = ["0003"],
        Signature = ["0004"],
        Unavailable = ["0009"],
    ),
    auth = "required",
)]
#[derive(Debug, Clone)]
pub struct Ymatou {
    app_id: String,
    app_secret: Secret,
    #[open_platform(default = "/api/v1")]
    route: &'static str,
}

impl Ymatou {
    /// Calls `/apigateway/v1`, as the seller handbook's examples do, and not the calling guide's `/api/v1`.
    #[must_use]
    pub fn handbook_path(mut self) -> Self {
        self.route = "/apigateway/v1";
        self
    }
}

fn open<'a>(reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
    let root = reply.json()?;
    match &*root.text_of("code") {
        "0000" => Ok(Payload::new(root.get("content"))),
        // Other gateways say `"code": 0` or `200`, and that is no refusal.
        code if code.len() < 4 => Err(reply.not_an_envelope()),
        // Nor is a longer code than any of Ymatou's, unless it comes with Ymatou's `message`.
        code if code.len() > 4 && root.get("message").is_none() => Err(reply.not_an_envelope()),
        code => Err(Ymatou::DECLARATION.error(code, &root.text_of("message"))),
    }
}
