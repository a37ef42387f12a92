use kaifang::open_platform;

#[open_platform(
    name = "lantern",
    host = "https://api.lantern.example",
    body = "app={app_key}&data={json}",
)]
struct Lantern {
    app_key: String,
}

fn main() {
    let _ = kaifang::Client::builder(Lantern::new("key"));
}
