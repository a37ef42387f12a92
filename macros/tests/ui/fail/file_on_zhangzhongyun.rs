use kaifang::{File, open_api};

#[open_api(platform = "zhangzhongyun", method = "/partners/channel/orders/list")]
struct ItemGet {
    cover: File,
}

fn main() {}
