use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get", auth = "always")]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
