use kaifang::open_api;

struct Sku;

#[open_api(platform = "top", method = "taobao.item.get")]
struct ItemGet {
    num_iid: u64,
    sku: Sku,
}

fn main() {}
