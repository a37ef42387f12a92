#![deny(deprecated)]

use kaifang::open_api;

use chrono::{DateTime, Utc};

#[open_api(platform = "top", method = "taobao.item.get")]
struct Get {
    start: Option<DateTime<Utc>>,
}

fn main() {}
