use kaifang::open_api;

struct Reply;

#[open_api(platform = "top", method = "taobao.item.get", response = Reply)]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
