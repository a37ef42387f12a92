use kaifang::open_api;

#[open_api(platform = "zhangzhongyun", method = "/partners/channel/orders/list")]
struct ItemGet {
    #[open_api(rename = "key")]
    keyword: String,
}

fn main() {}
