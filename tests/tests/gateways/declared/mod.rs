//! Platforms that `#[open_platform]` declares from outside the runtime.

mod family;
mod gateways;
mod layouts;
mod replies;
mod templates;

use std::collections::BTreeMap;

use kaifang::{Client, Platform, SignedRequest, Timestamp};

type Pairs = BTreeMap<String, String>;

fn client<P: Platform>(platform: P) -> Client<P> {
    Client::builder(platform).build().unwrap()
}

/// 1795138200 in seconds since 1970.
fn morning() -> Timestamp {
    "2026-11-20 09:30:00".parse().unwrap()
}

fn decoded(form: &[u8]) -> Pairs {
    form_urlencoded::parse(form).into_owned().collect()
}

fn query(request: &SignedRequest) -> &str {
    request.uri().query().unwrap_or_default()
}

fn body(request: &SignedRequest) -> &str {
    str::from_utf8(request.body()).unwrap()
}
