use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    start: time::OffsetDateTime,
}

fn main() {}
