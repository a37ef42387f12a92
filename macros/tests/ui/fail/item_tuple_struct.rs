use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct ItemGet(u64);

fn main() {}
