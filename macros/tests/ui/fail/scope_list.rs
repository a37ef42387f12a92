use kaifang::open_api;

#[open_api(platform = "kuaishou", method = "open.item.get", scope = "merchant_item,merchant_order")]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
