use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get", ignore_serde = true)]
struct Get {
    num_iid: u64,
}

fn main() {}
