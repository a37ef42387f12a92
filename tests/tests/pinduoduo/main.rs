//! Pinduoduo: its recorded cases, its OAuth, its bindings and its lists.
//!
//! What every platform has to do alike is in the `behaviours` and `sync` tests.

mod cases;
mod lists;
mod refusals;
mod shop;
mod tokens;

use std::time::Duration;

use kaifang::{Client, ClientBuilder, Pinduoduo};
use kaifang_sandbox::Sandbox;
use kaifang_sandbox::credentials::{PINDUODUO_KEY, PINDUODUO_SECRET, PINDUODUO_TOKEN};

/// A client's settings for this sandbox, with waits short enough for tests.
fn builder(sandbox: &Sandbox) -> ClientBuilder<Pinduoduo> {
    let pause = Duration::from_millis(1);
    let builder = Client::builder(Pinduoduo::new(PINDUODUO_KEY, PINDUODUO_SECRET));
    builder.base_url(sandbox.url()).backoff(pause, pause)
}

/// A sandbox, and a client for its shop that makes up to three attempts.
async fn open() -> (Sandbox, Client<Pinduoduo>) {
    let sandbox = Sandbox::start().await.unwrap();
    let app = builder(&sandbox).max_attempts(3).build().unwrap();
    (sandbox, app.with_token(PINDUODUO_TOKEN))
}

/// How many calls of a method have arrived, refused ones too.
fn calls_of(sandbox: &Sandbox, method: &str) -> usize {
    let received = sandbox.received();
    received
        .iter()
        .filter(|call| call.method() == method)
        .count()
}
