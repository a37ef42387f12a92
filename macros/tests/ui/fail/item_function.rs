use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
fn item_get() {}

fn main() {}
