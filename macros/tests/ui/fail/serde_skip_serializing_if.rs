use kaifang::open_api;

#[open_api(platform = "kuaishou", method = "open.item.get")]
#[derive(serde::Serialize)]
struct Get {
    #[serde(skip_serializing_if = "String::is_empty")]
    nick: String,
}

fn main() {}
