use kaifang::platform::Secret;
use kaifang::{open_api, open_platform};

#[open_platform(
    name = "lantern",
    host = "https://api.lantern.example",
    path = "/v1/{method}",
    query("time" = "{time}", "sign" = "{sign}"),
    sign(text = "{pairs}{secret}", digest = "md5", output = "hex"),
    time = "seconds",
    body = "{json}",
)]
struct Lantern {
    app_key: String,
    secret: Secret,
}

#[open_api(platform = Lantern, method = "order.put")]
struct InTheBody {
    time: u64,
}

#[open_api(platform = Lantern, method = "order.get", verb = "GET")]
struct InTheQuery {
    time: u64,
}

fn main() {
    let _ = kaifang::Client::builder(Lantern::new("key", "secret"));
}
