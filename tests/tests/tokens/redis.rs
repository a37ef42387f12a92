//! What only Redis shares, and what calls do while it is down.

use std::net::TcpListener;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use futures_util::future::try_join_all;
use kaifang::store::{RedisStore, Store};
use kaifang::{Client, ClientBuilder, ErrorKind, RateLimit};
use kaifang_sandbox::{Fault, Gateway, Sandbox};
use kaifang_tests::Any;
use tempfile::TempDir;

use crate::until;

/// A `redis-server` of the test's own on loopback, with its append-only file on.
pub struct Redis {
    pub url: String,
    port: u16,
    folder: TempDir,
    server: Option<Child>,
}

impl Redis {
    pub async fn start() -> Self {
        let port = TcpListener::bind("127.0.0.1:0")
            .unwrap()
            .local_addr()
            .unwrap()
            .port();
        let url = format!("redis://127.0.0.1:{port}");
        let mut redis = Self {
            url,
            port,
            folder: tempfile::tempdir().unwrap(),
            server: None,
        };
        redis.restart().await;
        redis
    }

    pub fn kill(&mut self) {
        if let Some(mut server) = self.server.take() {
            server.kill().unwrap();
            server.wait().unwrap();
        }
    }

    pub async fn restart(&mut self) {
        self.kill();
        let server = Command::new("redis-server")
            .args([
                "--bind",
                "127.0.0.1",
                "--port",
                &self.port.to_string(),
                "--save",
                "",
            ])
            .args(["--appendonly", "yes", "--appendfsync", "always"])
            .current_dir(&self.folder)
            .stdout(Stdio::null())
            .spawn();
        self.server = Some(server.expect("redis-server is not installed"));
        until(async || match RedisStore::connect(&self.url).await {
            Ok(store) => store.list("any").await.is_ok(),
            Err(_) => false,
        })
        .await;
    }

    /// Another machine's client of the app.
    async fn machine(&self, builder: ClientBuilder<Any>) -> Client<Any> {
        builder
            .store(RedisStore::connect(&self.url).await.unwrap())
            .build()
            .unwrap()
    }
}

impl Drop for Redis {
    fn drop(&mut self) {
        self.kill();
    }
}

fn time(app: &Client<Any>) -> kaifang::Call<kaifang::Value> {
    app.untyped("taobao.time.get").call()
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn machines_share_a_rate_limit() {
    let (redis, sandbox) = (Redis::start().await, Sandbox::start().await.unwrap());
    let builder =
        || Any::builder(Gateway::Top, sandbox.url()).rate_limit(RateLimit::per_second(20));
    let machines = [
        redis.machine(builder()).await,
        redis.machine(builder()).await,
        redis.machine(builder()).await,
    ];

    let start = Instant::now();
    try_join_all(machines.iter().cycle().take(30).map(time))
        .await
        .unwrap();
    for (earlier, request) in (0..).zip(sandbox.received()) {
        assert!(request.at() - start >= Duration::from_millis(50) * earlier);
    }
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn machines_share_a_ban_and_a_restart_keeps_it() {
    let (mut redis, sandbox) = (Redis::start().await, Sandbox::start().await.unwrap());
    let builder = || Any::builder(Gateway::Top, sandbox.url());
    sandbox
        .on_any()
        .once()
        .fault(Fault::Ban(Duration::from_secs(3_600)));
    time(&redis.machine(builder()).await).await.unwrap_err();

    redis.restart().await;
    let error = time(&redis.machine(builder()).await).await.unwrap_err();
    assert!(
        error
            .retry_after()
            .is_some_and(|left| (3_000..=3_600).contains(&left.as_secs()))
    );
    assert_eq!(sandbox.received().len(), 1);
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn while_redis_is_down_calls_go_on_unless_they_have_a_budget_to_keep() {
    let (mut redis, sandbox) = (Redis::start().await, Sandbox::start().await.unwrap());
    let builder =
        || Any::builder(Gateway::Kuaishou, sandbox.url()).rate_limit(RateLimit::per_second(1_000));
    let (free, counted) = (
        redis.machine(builder()).await,
        redis.machine(builder().daily_budget(100)).await,
    );
    free.exchange_code(sandbox.oauth().consent("tea"))
        .await
        .unwrap();
    let [free, counted] = [free, counted].map(|app| app.shop("tea"));
    try_join_all([&free, &counted].map(Any::seller))
        .await
        .unwrap();

    redis.kill();
    Any::seller(&free).await.unwrap();
    let error = Any::seller(&counted).await.unwrap_err();
    assert_eq!(
        (error.kind(), error.outcome_unknown()),
        (ErrorKind::Store, false)
    );

    redis.restart().await;
    sandbox.oauth().expire("tea");
    try_join_all([&free, &counted].map(Any::seller))
        .await
        .unwrap();
    assert_eq!(sandbox.oauth().refreshes("tea"), 1);
}

#[tokio::test]
async fn a_redis_url_is_in_no_error() {
    let error = RedisStore::connect("redis://:hunter2@127.0.0.1:not-a-port")
        .await
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Store);
    assert!(!format!("{error} {error:?}").contains("hunter2"));
}
