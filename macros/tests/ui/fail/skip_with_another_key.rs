use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    #[open_api(skip, max = 5)]
    cost: u32,
}

fn main() {}
