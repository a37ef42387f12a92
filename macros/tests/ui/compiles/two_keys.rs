//! `platform` and `method` are enough.

#![deny(warnings)]

use kaifang::{Client, Top, Value, open_api};

#[open_api(platform = "top", method = "taobao.time.get")]
struct TimeGet;

async fn _the_reply_is_untyped(client: &Client<Top>) -> Result<Value, kaifang::Error> {
    TimeGet::new().call(client).await
}

/// Keeps the request from being dead code.
pub fn used() {
    let _ = TimeGet::new();
}
