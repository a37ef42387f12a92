use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
#[open_api(idempotent)]
struct ItemGet;

fn main() {}
