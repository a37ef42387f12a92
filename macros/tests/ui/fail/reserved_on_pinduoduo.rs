use kaifang::open_api;

#[open_api(platform = "pinduoduo", method = "pdd.goods.list.get")]
struct GoodsListGet {
    data_type: u64,
}

fn main() {}
