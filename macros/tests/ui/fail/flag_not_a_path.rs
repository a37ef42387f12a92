use kaifang::open_api;

#[open_api(platform = "top", method = "a.b", flag = "result/success")]
struct Update {
    skus: Vec<u64>,
}

fn main() {}
