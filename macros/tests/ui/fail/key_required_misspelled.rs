use kaifang::open_api;

#[open_api(platfrom = "top", method = "taobao.item.get")]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
