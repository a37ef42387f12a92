use kaifang::open_api;

#[derive(serde::Serialize)]
struct Paging {
    page_no: u32,
}

#[open_api(platform = "top", method = "taobao.item.get")]
#[derive(serde::Serialize)]
#[serde(transparent)]
struct Get {
    paging: Paging,
}

fn main() {}
