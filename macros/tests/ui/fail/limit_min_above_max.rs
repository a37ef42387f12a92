use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct ItemGet {
    #[open_api(min = 100, max = 1)]
    page_size: u32,
}

fn main() {}
