//! Lantern, an invented platform.
//!
//! A call is a form, posted to `/v1/{method}`, with the fields `app`, `time` and, for a shop,
//! `token`. Its `X-Sign` header is the hex SHA-256 of the method, each `name:value` in order of
//! name, and the secret, each on a line of its own. A reply is `{"ok": true, "result": ...}` or
//! `{"ok": false, "why": "busy"}`. Times are seconds since 1970.

use kaifang::open_platform;
use kaifang::platform::Secret;

#[open_platform(
    name = "lantern",
    host = "https://api.lantern.example",
    path = "/v1/{method}",
    time = "seconds",
    form("app" = "{app_id}", "time" = "{time}", "token" = "{token}"),
    headers("x-sign" = "{sign}"),
    sign(
        text = "{method}\n{pairs}\n{secret}",
        pair = "{name}:{value}",
        join = "\n",
        digest = "sha256",
        output = "hex",
    ),
    reply(ok("ok" = true), payload = "result", code = "why", message = "message"),
    errors(
        Signature = ["bad-sign"],
        Clock = ["bad-time"],
        Token = ["bad-token"],
        InvalidRequest = ["bad-request"],
        RateLimited = ["busy"],
        QuotaExhausted = ["quota"],
        Unavailable = ["down"],
    ),
    auth = "required",
    oauth,
    request_keys(scope),
)]
pub struct Lantern {
    pub app_id: String,
    pub secret: Secret,
}
