use kaifang::open_api;

#[open_api(platform = "kuaishou", method = "open.item.get", verb = "post")]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
