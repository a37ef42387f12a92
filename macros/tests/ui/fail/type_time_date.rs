use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    day: time::Date,
}

fn main() {}
