use kaifang::open_api;

#[open_api(platform = "kuaishou", method = "open.item.get")]
struct ItemGet {
    item_id: u64,
    #[open_api(rename = "itemId")]
    id: u64,
}

fn main() {}
