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

fn main() {
    let _ = ShopGet::new();
}
