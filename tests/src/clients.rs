//! Typed clients for a sandbox, with waits short enough for tests.

use std::time::Duration;

use kaifang::store::MemoryStore;
use kaifang::{Client, ClientBuilder, Douyin, Pinduoduo, Platform, Wechat};
use kaifang_sandbox::Sandbox;
use kaifang_sandbox::credentials::{
    DOUYIN_KEY, DOUYIN_SECRET, PINDUODUO_KEY, PINDUODUO_SECRET, PINDUODUO_TOKEN, WECHAT_KEY,
    WECHAT_SECRET,
};

/// The sandbox's app on Douyin.
pub fn douyin() -> Douyin {
    Douyin::new(DOUYIN_KEY, DOUYIN_SECRET)
}

/// The sandbox's app on Pinduoduo.
pub fn pinduoduo() -> Pinduoduo {
    Pinduoduo::new(PINDUODUO_KEY, PINDUODUO_SECRET)
}

/// The sandbox's shop on WeChat.
pub fn wechat() -> Wechat {
    Wechat::new(WECHAT_KEY, WECHAT_SECRET)
}

/// A client's settings for this sandbox.
pub fn builder<P: Platform>(platform: P, sandbox: &Sandbox) -> ClientBuilder<P> {
    let pause = Duration::from_millis(1);
    let builder = Client::builder(platform)
        .base_url(sandbox.url())
        .store(MemoryStore::new());
    builder.backoff(pause, pause)
}

/// A sandbox, and a client for its Pinduoduo shop that makes up to three attempts.
///
/// # Panics
///
/// If the sandbox cannot start.
pub async fn open_pinduoduo() -> (Sandbox, Client<Pinduoduo>) {
    let sandbox = Sandbox::start().await.unwrap();
    let app = builder(pinduoduo(), &sandbox).max_attempts(3).build();
    (sandbox, app.unwrap().with_token(PINDUODUO_TOKEN))
}

/// How many calls of a method have arrived, refused ones too.
pub fn calls_of(sandbox: &Sandbox, method: &str) -> usize {
    let received = sandbox.received();
    received
        .iter()
        .filter(|call| call.method() == method)
        .count()
}
