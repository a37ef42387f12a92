use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
#[derive(serde::Serialize)]
struct Get {
    #[serde(with = "chrono::serde::ts_seconds")]
    start: chrono::DateTime<chrono::Utc>,
}

fn main() {}
