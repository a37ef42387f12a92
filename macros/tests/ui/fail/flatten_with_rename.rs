use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    #[open_api(flatten, rename = "page")]
    paging: kaifang::Value,
}

fn main() {}
