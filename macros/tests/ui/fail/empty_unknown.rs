use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    #[open_api(empty = "skip")]
    nick: String,
}

fn main() {}
