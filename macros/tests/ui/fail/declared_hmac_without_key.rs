use kaifang::open_platform;

#[open_platform(
    name = "lantern",
    host = "https://api.lantern.example",
    path = "/v1/{method}",
    form("app" = "{app_key}", "sign" = "{sign}"),
    sign(text = "{pairs}", digest = "hmac-md5", output = "hex"),
)]
struct Lantern {
    app_key: String,
    secret: String,
}

fn main() {}
