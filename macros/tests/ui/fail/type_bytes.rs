use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    img: Option<Vec<u8>>,
}

fn main() {}
