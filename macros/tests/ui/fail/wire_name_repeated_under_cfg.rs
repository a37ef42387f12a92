use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct ItemGet {
    num_iid: u64,
    #[cfg(not(any()))]
    #[open_api(rename = "num_iid")]
    id: u64,
}

fn main() {}
