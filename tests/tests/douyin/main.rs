//! Douyin: its recorded cases, its OAuth, its bindings and its lists.
//!
//! What every platform has to do alike is in the `behaviours` and `sync` tests.

mod cases;
mod lists;
mod pushes;
mod refusals;
mod shop;
mod tokens;

use std::time::Duration;

use kaifang::{Client, ClientBuilder, Douyin};
use kaifang_sandbox::Sandbox;
use kaifang_sandbox::credentials::{DOUYIN_KEY, DOUYIN_SECRET};

fn douyin() -> Douyin {
    Douyin::new(DOUYIN_KEY, DOUYIN_SECRET)
}

/// A client's settings for this sandbox, with waits short enough for tests.
fn builder(douyin: Douyin, sandbox: &Sandbox) -> ClientBuilder<Douyin> {
    let pause = Duration::from_millis(1);
    let builder = Client::builder(douyin).base_url(sandbox.url());
    builder.backoff(pause, pause)
}

/// How many calls of a method have arrived, refused ones too.
fn calls_of(sandbox: &Sandbox, method: &str) -> usize {
    let received = sandbox.received();
    received
        .iter()
        .filter(|call| call.method() == method)
        .count()
}
