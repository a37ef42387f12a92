use kaifang::platform::Secret;
use kaifang::{open_api, open_platform};

#[open_platform(
    name = "lantern",
    host = "https://api.lantern.example",
    path = "/v1/{method}",
    form("app" = "{app_key}", "sign" = "{sign}"),
    sign(text = "{pairs}{secret}", digest = "md5", output = "hex"),
)]
struct Lantern {
    app_key: String,
    secret: Secret,
}

#[open_api(platform = Lantern, method = "picture.put")]
struct PicturePut {
    picture: Option<kaifang::File>,
}

fn main() {
    let _ = kaifang::Client::builder(Lantern::new("key", "secret"));
}
