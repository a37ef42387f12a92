use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
enum ItemGet {
    ById(#[open_api(min = 1)] u64),
}

fn main() {}
