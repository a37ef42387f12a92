use kaifang::open_api;

struct Gateway;

#[open_api(platform = Gateway, method = "item.get")]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
