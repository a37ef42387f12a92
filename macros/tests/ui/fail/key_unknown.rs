use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get", timeout = 5)]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
