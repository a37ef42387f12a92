use kaifang::open_api;

#[open_api]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
