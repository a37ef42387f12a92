use kaifang::open_api;

#[open_api(platform = "kuaishou", method = "open.item.get")]
#[derive(serde::Serialize)]
#[serde(rename_all = "snake_case")]
struct Get {
    item_id: u64,
}

fn main() {}
