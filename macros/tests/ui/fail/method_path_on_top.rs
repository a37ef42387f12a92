use kaifang::open_api;

#[open_api(platform = "top", method = "/router/rest")]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
