use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
#[derive(serde::Serialize)]
struct Get {
    #[serde(rename = "price", skip)]
    cost: std::time::Duration,
}

fn main() {}
