use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    #[open_api(serialize_with = "as_yuan")]
    price: u32,
}

fn main() {}
