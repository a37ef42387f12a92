use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get", method = "taobao.item.add")]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
