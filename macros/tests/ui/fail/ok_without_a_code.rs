use kaifang::open_api;

#[open_api(platform = "top", method = "a.b", ok("code"))]
struct Update {
    skus: Vec<u64>,
}

fn main() {}
