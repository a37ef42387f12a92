use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
#[derive(serde::Serialize)]
struct Get {
    #[serde(serialize_with = "serde::Serialize::serialize")]
    price: u64,
}

fn main() {}
