use kaifang::open_api;

#[derive(serde::Deserialize)]
struct Reply {
    rows: Vec<Row>,
    total: u64,
    note: String,
}

#[derive(serde::Deserialize)]
struct Row {
    id: u64,
}

#[open_api(
    platform = "top",
    method = "taobao.item.get",
    response = Reply,
    paged(rows = rows, page = page_no)
)]
struct Get {
    page_no: u32,
}

fn main() {}
