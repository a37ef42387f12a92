use kaifang::open_api;

#[open_api(platform = "top", method = "a.b", flag = "success", ok("code" = 0))]
struct Update {
    skus: Vec<u64>,
}

fn main() {}
