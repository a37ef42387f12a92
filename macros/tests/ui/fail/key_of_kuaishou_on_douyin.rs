use kaifang::open_api;

#[open_api(platform = "douyin", method = "shop.reputation", verb = "GET")]
struct ShopReputation;

fn main() {}
