use kaifang::open_api;

struct Paging;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    #[open_api(flatten)]
    paging: Paging,
}

fn main() {}
