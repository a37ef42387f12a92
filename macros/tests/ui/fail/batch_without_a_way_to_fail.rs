use kaifang::open_api;

#[open_api(platform = "top", method = "a.b", batch(sent = "skus", id = "sku_id"))]
struct Update {
    skus: Vec<u64>,
}

fn main() {}
