use kaifang::open_api;

#[open_api(platform = "top", method = "a.b", batch(sent = "skus", flags = "success"))]
struct Update {
    skus: Vec<u64>,
}

fn main() {}
