//! Ten thousand shops whose tokens expire together, a thousand under one rate limit, and one whose
//! every token a method refuses.
//!
//! The second part needs `redis-server`, and starts one of its own on loopback.

use std::error::Error;
use std::fs;
use std::net::TcpListener;
use std::process::{Child, Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

use kaifang::store::{MemoryStore, RedisStore, SqliteStore};
use kaifang_sandbox::{Gateway, Reply, Sandbox};
use kaifang_tests::Any;
use kaifang_tests::crowd::{Backlog, Expiry, limit_scripts};
use tokio::task::JoinSet;
use tokio::time::sleep;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SHOPS: usize = 10_000;

#[tokio::main(worker_threads = 2)]
async fn main() -> Result<ExitCode> {
    let are_met = [
        expire_together().await?,
        share_a_limit(1).await?,
        share_a_limit(8).await?,
        refuse_every_token().await?,
    ];
    Ok(if are_met.contains(&false) {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    })
}

/// Prints each figure beside the most that it may be, and says whether all are within that.
fn report(figures: &[(&str, usize, usize)]) -> bool {
    for (name, figure, most) in figures {
        let verdict = if figure <= most { "" } else { "  MISSED" };
        println!("  {name:<36}{figure:>6}  (at most {most}){verdict}");
    }
    figures.iter().all(|(_, figure, most)| figure <= most)
}

async fn expire_together() -> Result<bool> {
    let folder = tempfile::tempdir()?;
    let store = SqliteStore::open(folder.path().join("tokens.db")).await?;
    let mut expiry = std::pin::pin!(Expiry::of(SHOPS, store));
    let mut threads = 0;
    let expiry = loop {
        // Only Linux tells, and elsewhere the figure is 0.
        threads = threads.max(fs::read_dir("/proc/self/task").map_or(0, Iterator::count));
        tokio::select! {
            expiry = &mut expiry => break expiry,
            () = sleep(Duration::from_millis(20)) => {}
        }
    };
    println!(
        "{SHOPS} expired shops on SQLite, called at once: {:.1?}",
        expiry.took
    );
    Ok(report(&[
        ("calls that failed", expiry.failed, 0),
        (
            "rotated grants not stored",
            expiry.rotated.abs_diff(expiry.stored),
            0,
        ),
        (
            "most in memory alone at any moment",
            expiry.most_unstored,
            48,
        ),
        ("threads", threads, 32),
    ]))
}

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

async fn share_a_limit(machines: usize) -> Result<bool> {
    let port = TcpListener::bind("127.0.0.1:0")?
        .local_addr()?
        .port()
        .to_string();
    let (folder, url) = (tempfile::tempdir()?, format!("redis://127.0.0.1:{port}"));
    let server = Command::new("redis-server")
        .args(["--bind", "127.0.0.1", "--port", &port, "--save", ""])
        .current_dir(&folder)
        .stdout(Stdio::null())
        .spawn();
    let _server = Server(server.map_err(|error| format!("cannot start redis-server: {error}"))?);
    for _ in 0..200 {
        if RedisStore::connect(&url).await.is_ok() {
            break;
        }
        sleep(Duration::from_millis(50)).await;
    }

    let mut stores = Vec::new();
    for _ in 0..machines {
        stores.push(RedisStore::connect(&url).await?);
    }
    let backlog = Backlog::of(1_000, stores).await;
    println!(
        "1000 shops on {machines} machine(s), at 100 calls a second on Redis: {:.1?}",
        backlog.took
    );
    Ok(report(&[
        ("scripts for all calls", limit_scripts(&url), 3_000),
        ("places that a call moved", backlog.most_displaced, 100),
        ("calls in the busiest second", backlog.busiest_second, 110),
    ]))
}

async fn refuse_every_token() -> Result<bool> {
    const PICKY: &str = "taobao.test.picky";
    let (sandbox, store) = (Sandbox::start().await?, MemoryStore::new());
    let worker = || {
        Any::builder(Gateway::Top, sandbox.url())
            .store(store.clone())
            .build()
    };
    let (workers, oauth) = ([worker()?, worker()?], sandbox.oauth());
    workers[0].exchange_code(oauth.consent("tea")).await?;
    sandbox.on(PICKY).reply(Reply::error(27, "Invalid session"));
    // A refresh ends the token before it.
    sandbox
        .on("taobao.top.auth.token.refresh")
        .before(move || oauth.expire("tea"));

    let end = Instant::now() + Duration::from_secs(40);
    let tasks = workers.iter().cycle().take(8).map(|worker| {
        let shop = worker.shop("tea");
        async move {
            let mut successes = Vec::new();
            while Instant::now() < end {
                let seller = shop
                    .untyped("taobao.user.seller.get")
                    .param("fields", "open_uid");
                let (other, _) = tokio::join!(seller.call(), shop.untyped(PICKY).call());
                successes.push(other.is_ok());
                sleep(Duration::from_millis(100)).await;
            }
            successes
        }
    });
    let successes = tasks.collect::<JoinSet<_>>().join_all().await.concat();
    println!(
        "Two workers for 40 s, with {} calls to a method that answers 27 and to one that works",
        successes.len()
    );
    Ok(report(&[
        (
            "calls to the second that failed",
            successes.iter().filter(|successes| !**successes).count(),
            0,
        ),
        ("refreshes", sandbox.oauth().refreshes("tea"), 3),
    ]))
}
