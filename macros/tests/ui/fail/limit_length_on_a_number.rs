use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct ItemGet {
    #[open_api(max_len = 3)]
    page_size: u32,
}

fn main() {}
