use kaifang::open_api;

#[open_api(platform = "kuaishou", method = "open.item.get", version = 0)]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
