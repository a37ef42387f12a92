use kaifang::open_api;

#[open_api(platform = "top", method = "a.b", batch = "results")]
struct Update {
    skus: Vec<u64>,
}

fn main() {}
