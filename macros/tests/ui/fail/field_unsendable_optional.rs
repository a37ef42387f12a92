use kaifang::open_api;

struct Sku;

#[open_api(platform = "ymatou", method = "ymatou.sku.get")]
struct ItemGet {
    skus: Option<Vec<Sku>>,
}

fn main() {}
