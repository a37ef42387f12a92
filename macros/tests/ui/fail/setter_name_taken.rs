use kaifang::open_api;

#[open_api(platform = "kuaishou", method = "open.item.get")]
struct ItemGet {
    call: Option<bool>,
    with_call: Option<bool>,
}

fn main() {}
