use kaifang::open_api;

#[open_api(platform = "kuaishou")]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
