use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
#[derive(serde::Serialize)]
struct Get {
    #[serde(rename = "type")]
    kind: u8,
}

fn main() {}
