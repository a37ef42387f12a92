use kaifang::open_api;

#[open_api(platform = "zhangzhongyun", method = "/partners/orders?page=1")]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
