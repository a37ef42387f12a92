use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct ItemGet {
    #[open_api(max_items = 20)]
    ids: String,
}

fn main() {}
