//! Ten thousand shops whose tokens expire together, and a thousand under one rate limit.
//!
//! The second part needs `redis-server`, and starts one of its own on loopback.

use std::error::Error;
use std::fs;
use std::net::TcpListener;
use std::process::{Child, Command, ExitCode, Stdio};
use std::time::Duration;

use kaifang::store::{RedisStore, SqliteStore};
use kaifang_tests::crowd::{Backlog, Expiry};
use tokio::time::sleep;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SHOPS: usize = 10_000;

#[tokio::main(worker_threads = 2)]
async fn main() -> Result<ExitCode> {
    let are_met = [
        expire_together().await?,
        share_a_limit(1).await?,
        share_a_limit(8).await?,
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
        ("places that a call moved", backlog.most_displaced, 100),
        ("calls in the busiest second", backlog.busiest_second, 110),
    ]))
}
