use kaifang::open_api;

#[open_api(platform = "zhangzhongyun", method = "orders.list")]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
