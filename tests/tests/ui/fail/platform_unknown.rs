use kaifang::open_api;

#[open_api(platform = "pinduoduo", method = "pdd.goods.get")]
struct ItemGet {
    num_iid: u64,
}

fn main() {}
