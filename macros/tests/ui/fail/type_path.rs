use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    img: std::path::PathBuf,
}

fn main() {}
