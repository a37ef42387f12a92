//! Many processes on one store, some of them killed.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use kaifang::Client;
use kaifang_sandbox::credentials::KUAISHOU_KEY;
use kaifang_sandbox::{Fault, Gateway, Sandbox};
use kaifang_tests::{Any, open_store};
use tokio::time::sleep;

use crate::redis::Redis;
use crate::{REFRESH, until};

/// A process of `src/bin/worker.rs`. Dropping it kills it, with no chance to clean up.
struct Worker {
    process: Child,
    output: BufReader<ChildStdout>,
}

impl Worker {
    fn start(sandbox: &Sandbox, store: &str, settings: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_worker"));
        command.args([sandbox.url(), store]).args(settings);
        let mut process = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut worker = Self {
            output: BufReader::new(process.stdout.take().unwrap()),
            process,
        };
        assert_eq!(worker.answer(), "ready", "the store did not open");
        worker
    }

    fn tell(&mut self, order: &str) {
        writeln!(self.process.stdin.as_mut().unwrap(), "{order}").unwrap();
    }

    fn answer(&mut self) -> String {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        line.trim().to_owned()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// Has every worker make 100 calls at once, and returns how many succeeded in all.
fn round(workers: &mut [Worker]) -> usize {
    for worker in &mut *workers {
        worker.tell("round tea");
    }
    workers
        .iter_mut()
        .map(|worker| worker.answer().parse::<usize>().expect("a call failed"))
        .sum()
}

async fn client(sandbox: &Sandbox, store: &str) -> Client<Any> {
    Any::builder(Gateway::Kuaishou, sandbox.url())
        .store(open_store(store).await.unwrap())
        .build()
        .unwrap()
}

/// Stores a shop's grant, and leaves no client of this process behind to finish the workers' refreshes.
async fn consent(sandbox: &Sandbox, store: &str, shop: &str) {
    client(sandbox, store)
        .await
        .exchange_code(sandbox.oauth().consent(shop))
        .await
        .unwrap();
}

pub async fn cross_an_expiry(store: &str) {
    let sandbox = Sandbox::start().await.unwrap();
    let mut workers: Vec<_> = (0..8)
        .map(|_| Worker::start(&sandbox, store, &["60000"]))
        .collect();
    let (oauth, lifetime) = (sandbox.oauth(), Duration::from_secs(2));
    oauth.set_access_lifetime(lifetime);
    consent(&sandbox, store, "tea").await;
    oauth.set_access_lifetime(Duration::from_secs(48 * 3_600));
    sandbox
        .on(REFRESH)
        .fault(Fault::Slow(Duration::from_millis(200)));

    assert_eq!(round(&mut workers), 800);
    sleep(lifetime).await;
    assert_eq!((round(&mut workers), oauth.refreshes("tea")), (800, 1));

    // And once more, where only the gateway knows that the token has expired.
    oauth.expire("tea");
    assert_eq!((round(&mut workers), oauth.refreshes("tea")), (800, 2));
}

pub async fn share_a_budget(store: &str) {
    kaifang_tests::clear_of_midnight().await;
    let sandbox = Sandbox::start().await.unwrap();
    consent(&sandbox, store, "tea").await;
    sandbox.take_received();
    for (processes, allowed) in [(8, 250), (1, 0)] {
        let mut workers: Vec<_> = (0..processes)
            .map(|_| Worker::start(&sandbox, store, &["60000", "250"]))
            .collect();
        assert_eq!(
            (round(&mut workers), sandbox.take_received().len()),
            (allowed, allowed)
        );
    }
}

pub async fn survive_kills(store: &str, mut redis: Option<Redis>) {
    let (sandbox, mut random) = (Sandbox::start().await.unwrap(), fastrand::Rng::with_seed(5));
    let shops: Vec<_> = (0..12).map(|number| format!("shop-{number}")).collect();
    for shop in &shops {
        consent(&sandbox, store, shop).await;
    }
    let refreshes = || {
        shops
            .iter()
            .map(|shop| sandbox.oauth().refreshes(shop))
            .sum::<usize>()
    };
    let unfinished = async || {
        let space = format!("kuaishou:{KUAISHOU_KEY}:refreshes");
        open_store(store)
            .await
            .unwrap()
            .list(&space)
            .await
            .unwrap()
            .len()
    };
    sandbox
        .on(REFRESH)
        .fault(Fault::Slow(Duration::from_millis(30)));

    // Each victim has shops of its own for a while, so that the last to touch a shop can be one that died.
    let mut cut_short = 0;
    for (turn, pair) in shops.chunks(2).flat_map(|pair| [pair; 3]).enumerate() {
        let mut workers = [(); 2].map(|()| Worker::start(&sandbox, store, &["1000"]));
        let before = refreshes();
        for shop in pair {
            sandbox.oauth().expire(shop);
            for worker in &mut workers {
                worker.tell(&format!("churn {shop}"));
            }
        }
        until(async || refreshes() > before).await;
        sleep(Duration::from_millis(random.u64(..50))).await;
        if let Some(redis) = redis.as_mut().filter(|_| turn % 2 == 0) {
            redis.restart().await;
        }
        drop(workers);
        cut_short += unfinished().await;
    }
    assert!(cut_short > 0, "no kill fell inside a refresh");

    // A worker that makes no call at all finishes what the dead ones began.
    let idle = Worker::start(&sandbox, store, &["1000"]);
    until(async || unfinished().await == 0).await;
    drop(idle);

    // Past the grace, only a refresh token that was never used still works.
    sandbox.skew_clock(6 * 60);
    let builder =
        Any::builder(Gateway::Kuaishou, sandbox.url()).store(open_store(store).await.unwrap());
    let app = builder.build().unwrap();
    for shop in &shops {
        sandbox.oauth().expire(shop);
        assert_eq!(
            Any::seller(&app.shop(shop)).await.unwrap()["openId"],
            **shop
        );
    }
}

fn sqlite() -> (tempfile::TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tokens.db").to_str().unwrap().to_owned();
    (folder, path)
}

#[tokio::test]
async fn eight_processes_cross_an_expiry_with_one_refresh_on_sqlite() {
    cross_an_expiry(&sqlite().1).await;
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn eight_processes_cross_an_expiry_with_one_refresh_on_redis() {
    cross_an_expiry(&Redis::start().await.url).await;
}

#[tokio::test]
async fn processes_keep_to_one_budget_across_a_restart_on_sqlite() {
    share_a_budget(&sqlite().1).await;
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn processes_keep_to_one_budget_across_a_restart_on_redis() {
    share_a_budget(&Redis::start().await.url).await;
}

#[tokio::test]
async fn killing_workers_loses_no_grant_on_sqlite() {
    survive_kills(&sqlite().1, None).await;
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn killing_workers_and_redis_loses_no_grant() {
    let redis = Redis::start().await;
    survive_kills(&redis.url.clone(), Some(redis)).await;
}
