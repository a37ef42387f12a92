use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct ItemGet {
    #[open_api = "id"]
    num_iid: u64,
}

fn main() {}
