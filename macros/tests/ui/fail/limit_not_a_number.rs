use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct ItemGet {
    #[open_api(max = "many")]
    page_size: u32,
}

fn main() {}
