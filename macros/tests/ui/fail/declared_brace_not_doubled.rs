use kaifang::platform::Secret;
use kaifang::open_platform;

#[open_platform(
    name = "lantern",
    host = "https://api.lantern.example",
    path = "/v1/{method}",
    headers("sign" = "{sign}"),
    sign(text = "{pairs}{secret}", digest = "md5", output = "hex"),
    body = r#"{"data":{json}}"#,
)]
struct Lantern {
    app_key: String,
    secret: Secret,
}

fn main() {
    let _ = kaifang::Client::builder(Lantern::new("key", "secret"));
}
