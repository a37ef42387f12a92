use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct ItemGet {
    #[cfg_attr(unix, open_api(rename = "id"))]
    num_iid: u64,
}

fn main() {}
