use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.item.get")]
#[serde_with::serde_as]
#[derive(serde::Serialize)]
struct Get {
    #[serde_as(as = "serde_with::DurationSeconds<u64>")]
    within: std::time::Duration,
}

fn main() {}
