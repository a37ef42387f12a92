use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
#[derive(serde::Serialize)]
#[serde(rename_all = "camelCase")]
struct Get {
    num_iid: u64,
    page_no: u32,
}

fn main() {}
