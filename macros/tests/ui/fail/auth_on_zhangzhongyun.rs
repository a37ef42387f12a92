use kaifang::open_api;

#[open_api(platform = "zhangzhongyun", method = "/partners/channel/orders/list", auth = "required")]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
