use kaifang::open_api;

#[open_api(platform = "ymatou", method = "")]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
