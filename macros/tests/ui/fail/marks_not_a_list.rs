use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get", marks = "total")]
struct Get {
    num_iid: u64,
}

fn main() {}
