use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
#[derive(serde::Serialize)]
#[serde(tag = "type")]
struct Get {
    num_iid: u64,
}

fn main() {}
