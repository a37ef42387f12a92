use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    #[open_api(flatten)]
    page_no: u32,
}

fn main() {}
