//! Generated code neither raises a lint nor allows one.
#![forbid(warnings, unused, missing_docs, unreachable_pub, unsafe_code)]

/// A request.
#[kaifang::open_api(platform = "top", method = "taobao.item.get")]
pub struct ItemGet {
    status: Status,
    nick: Option<String>,
}

/// A status.
#[kaifang::open_enum]
pub enum Status {
    /// Paid.
    Paid = 1,
}

#[kaifang::open_api(platform = "top", method = "taobao.shop.get")]
struct ShopGet {
    never_set: Option<u32>,
}

/// Keeps the request from being dead code.
pub fn used() {
    let _ = ShopGet::new();
}

/// A request with every key that generates code of its own.
#[kaifang::open_api(
    platform = "kuaishou",
    method = "open.item.list",
    payload = "result",
    marks = ["total"],
    response = super::Reply,
    ignore_serde,
    paged(rows = rows, item = u64, id = self, page = page_no, size = 20, total = total)
)]
pub struct ItemList {
    page_no: u32,
    #[open_api(skip)]
    never_read: u32,
    #[open_api(flatten)]
    more: ::std::collections::BTreeMap<String, u32>,
    #[open_api(serialize_with = serde::Serialize::serialize, max_bytes = 9)]
    title: String,
    #[open_api(time = "date")]
    day: Option<kaifang::Timestamp>,
}

/// A platform with every kind of field, and no body.
#[kaifang::open_platform(
    name = "lantern",
    host = "https://api.lantern.example",
    query("app" = "{app_key}", "region" = "{region}", "sign" = "{sign}"),
    sign(
        text = "{pairs}",
        output = "hex",
        when(false, digest = "hmac-sha256"),
        when(true, digest = "hmac-md5")
    )
)]
pub struct Lantern {
    app_key: String,
    secret: kaifang::platform::Secret,
    region: Option<String>,
    sign_method: bool,
}

#[kaifang::open_platform(name = "plain", host = "https://plain.example")]
struct Plain {
    app_key: String,
}

/// Keeps the platform from being dead code.
pub fn also_used() {
    let _ = Plain::new("key");
}
