use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct ItemGet {
    #[open_api(rename = "")]
    title: String,
}

fn main() {}
