use kaifang::open_api;

#[derive(serde::Serialize)]
struct Paging {
    page_no: u32,
}

#[open_api(platform = "top", method = "taobao.item.get")]
#[derive(serde::Serialize)]
struct Get {
    #[serde(flatten)]
    paging: Paging,
}

fn main() {}
