use kaifang::open_api;

struct Cost;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    #[open_api(skip)]
    cost: Cost,
}

fn main() {}
