use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get", crate = "kaifang")]
struct Get {
    num_iid: u64,
}

fn main() {}
