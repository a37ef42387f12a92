use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    #[open_api(time = "seconds")]
    start: i64,
}

fn main() {}
