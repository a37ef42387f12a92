use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    #[open_api(max_bytes = 5)]
    num_iid: u64,
}

fn main() {}
