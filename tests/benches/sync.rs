//! Order sync with 200 ms added to each reply, against the least time that a client needs if it makes
//! the fewest calls one at a time.
//!
//! It is bound by latency, so the profile hardly matters.

use std::env;
use std::error::Error;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use kaifang::{Client, Timestamp};
use kaifang_apis::orders::{OrderSource, Orders};
use kaifang_sandbox::{Fault, Gateway, Sandbox};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const LATENCY: Duration = Duration::from_millis(200);
const DAY: u64 = 86_400;

struct Work {
    name: &'static str,
    gateway: Gateway,
    days: u64,
    orders: usize,
    /// The platform's longest window, in seconds.
    window: u64,
    /// The calls that each order takes beside its page.
    details: usize,
    target: f64,
}

#[tokio::main(worker_threads = 2)]
async fn main() -> Result<ExitCode> {
    // `cargo test --all-targets` runs this too, without the flag.
    if !env::args().any(|argument| argument == "--bench") {
        println!("sync is measured by `cargo bench --bench sync`");
        return Ok(ExitCode::SUCCESS);
    }
    let work = |name, gateway, days, orders, target| Work {
        name,
        gateway,
        days,
        orders,
        window: DAY,
        details: 0,
        target,
    };
    let pinduoduo = Work {
        window: 1_800,
        ..work("Pinduoduo", Gateway::Pinduoduo, 7, 300, 6.0)
    };
    let wechat = Work {
        window: 7 * DAY,
        details: 1,
        ..work("WeChat", Gateway::Wechat, 7, 1_000, 6.0)
    };
    let are_met = [
        measure(pinduoduo, Sandbox::pinduoduo).await?,
        measure(work("TOP", Gateway::Top, 30, 12_000, 3.0), Sandbox::top).await?,
        measure(
            work("Douyin", Gateway::Douyin, 1, 15_000, 4.0),
            Sandbox::douyin,
        )
        .await?,
        measure(wechat, Sandbox::wechat).await?,
    ];
    Ok(ExitCode::from(u8::from(are_met.contains(&false))))
}

async fn measure<P: OrderSource>(work: Work, client: fn(&Sandbox) -> Client<P>) -> Result<bool> {
    let (sandbox, mut rng) = (Sandbox::start().await?, fastrand::Rng::with_seed(27));
    let length = work.days * DAY;
    let start = Timestamp::now().unix_millis() / 1_000 - 3_600 - i64::try_from(length)?;
    let time = |second| {
        Ok::<_, Box<dyn Error>>(Timestamp::from_unix_millis(
            (start + i64::try_from(second)?) * 1_000,
        )?)
    };

    let mut seconds: Vec<u64> = (0..work.orders).map(|_| rng.u64(..length)).collect();
    seconds.sort_unstable();
    let (book, mut windows) = (
        sandbox.orders(work.gateway),
        vec![0_usize; length.div_ceil(work.window).try_into()?],
    );
    book.clear();
    for second in seconds {
        book.add(time(second)?);
        windows[usize::try_from(second / work.window)?] += 1;
    }
    let pages: usize = windows
        .iter()
        .map(|orders| orders.div_ceil(100).max(1))
        .sum();
    let fewest = pages + work.orders * work.details;
    sandbox.on_any().fault(Fault::Slow(LATENCY));

    let (began, mut read) = (Instant::now(), 0);
    let mut orders = Orders::of(&client(&sandbox)).between(time(0)?, time(length)?)?;
    while let Some(page) = orders.next_page().await {
        read += page?.len();
    }
    let took = began.elapsed();
    let ratio = (LATENCY * u32::try_from(fewest)?).div_duration_f64(took);
    println!(
        "{}, {} days, {read} orders: {took:.1?} and {} calls, where the fewest are {fewest}: {ratio:.1} times as fast (target {})",
        work.name,
        work.days,
        sandbox.received().len(),
        work.target,
    );
    Ok(read == work.orders && ratio >= work.target)
}
