use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    price: std::ops::Range<u32>,
}

fn main() {}
