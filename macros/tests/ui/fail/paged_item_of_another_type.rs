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
    paged(rows = rows, item = u64, total = total, page = page_no)
)]
struct Get {
    page_no: u32,
}

// Uses of the list add no errors of their own.
async fn first(client: &kaifang::Client<kaifang::Top>) -> Option<u64> {
    Some(client.items(Get::new(1)).next().await?.ok()?)
}

fn main() {}
