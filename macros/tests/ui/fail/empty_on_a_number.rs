use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    #[open_api(empty = "omit")]
    page: Option<u32>,
}

fn main() {}
