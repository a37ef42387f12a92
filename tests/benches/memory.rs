//! Peak memory of streaming 1,000,000 orders, against that of streaming 100,000.
//!
//! This process plays the gateway, and starts itself again for each reader, so that a reader's peak
//! is its own. All the orders fall in one window, the worst case for what a reader remembers. The
//! gateway makes up each page as it is asked for, since the sandbox would have to hold them all.

use std::collections::HashMap;
use std::error::Error;
use std::ops::Range;
use std::process::{Command, ExitCode};
use std::time::Duration;
use std::{env, fs};

use axum::Router;
use axum::http::Uri;
use kaifang::{Client, Kuaishou, Timestamp, Top};
use kaifang_apis::orders::{OrderSource, Orders};
use serde_json::{Value, json};
use tokio::net::TcpListener;
use tokio::runtime::{Builder, Runtime};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const TARGET: f64 = 1.2;
const WINDOW: Duration = Duration::from_secs(86_400);
const FIRST_ID: u64 = 7_104_300_000_000_000_000;

/// The orders of one run, spread evenly over the window.
#[derive(Clone, Copy)]
struct Shop {
    from: Timestamp,
    orders: u64,
}

impl Shop {
    fn time(self, index: u64) -> Timestamp {
        let offset = Duration::from_secs(index * WINDOW.as_secs() / self.orders);
        self.from
            .checked_add(offset)
            .expect("a time within the last days")
    }

    /// The indexes of the orders in the window that was asked for, which includes its end.
    fn listed(self, start: &str, end: &str) -> Range<u64> {
        let second = |text: &str| {
            let time: Timestamp = text.parse().expect("a time");
            time.duration_since(self.from).unwrap_or_default().as_secs()
        };
        let first = |second: u64| {
            (second * self.orders)
                .div_ceil(WINDOW.as_secs())
                .min(self.orders)
        };
        first(second(start))..first(second(end) + 1)
    }

    fn answer(self, uri: &Uri, body: &str) -> String {
        let query = uri.query().unwrap_or_default();
        let fields: HashMap<_, _> = [query, body]
            .iter()
            .flat_map(|text| form_urlencoded::parse(text.as_bytes()))
            .collect();
        let reply = match fields.get("param") {
            Some(param) => self.kuaishou_page(&serde_json::from_str(param).expect("JSON")),
            None => self.top_page(
                self.listed(&fields["start_modified"], &fields["end_modified"]),
                fields["page_no"].parse().expect("a page number"),
            ),
        };
        reply.to_string()
    }

    fn top_page(self, listed: Range<u64>, page: u64) -> Value {
        let newest = listed.end.saturating_sub((page - 1) * 100);
        let trades = (newest.saturating_sub(100).max(listed.start)..newest).rev().map(|index| {
            json!({
                "tid": FIRST_ID + index, "modified": self.time(index), "payment": "125.00",
                "status": "WAIT_SELLER_SEND_GOODS", "receiver_address": "浙江省杭州市西湖区文三路 1 号",
                "orders": {"order": [{"oid": FIRST_ID + index, "title": "纯棉短袖 T 恤", "num": 1}]},
            })
        });
        let trades: Vec<_> = trades.collect();
        json!({"trades_sold_increment_get_response": {"trades": {"trade": trades}, "total_results": listed.end - listed.start}})
    }

    fn kuaishou_page(self, param: &Value) -> Value {
        let start = param["cursor"]
            .as_str()
            .and_then(|cursor| cursor.parse().ok())
            .unwrap_or(0);
        let end = self.orders.min(start + 50);
        let orders = (start..end).map(|index| {
            json!({
                "orderBaseInfo": {"oid": FIRST_ID + index, "updateTime": self.time(index).unix_millis(), "totalFee": 12_500},
                "orderItemInfo": {"itemTitle": "纯棉短袖 T 恤", "num": 1},
            })
        });
        let orders: Vec<_> = orders.collect();
        let cursor = if end < self.orders {
            end.to_string()
        } else {
            "nomore".to_owned()
        };
        json!({"result": 1, "data": {"orderList": orders, "cursor": cursor}})
    }
}

fn main() -> Result<ExitCode> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if let [mode, platform, url, from] = &arguments[..]
        && mode == "--read"
    {
        let count = match platform.as_str() {
            "top" => read(Top::new("key", "secret"), url, from.parse()?)?,
            _ => read(Kuaishou::new("key", "secret"), url, from.parse()?)?,
        };
        println!("{count} {}", peak_kib()?);
        return Ok(ExitCode::SUCCESS);
    }
    // `cargo test --all-targets` runs this too, unoptimized and without the flag.
    if !arguments.iter().any(|argument| argument == "--bench") || !cfg!(target_os = "linux") {
        println!("memory is measured by `cargo bench --bench memory`, on Linux");
        return Ok(ExitCode::SUCCESS);
    }

    let mut is_met = true;
    for platform in ["top", "kuaishou"] {
        let (few, many) = (measure(platform, 100_000)?, measure(platform, 1_000_000)?);
        let ratio = f64::from(many) / f64::from(few);
        println!(
            "{platform}: peak {few} KiB for 100,000 orders, {many} KiB for 1,000,000: \
             {ratio:.2} (target {TARGET})"
        );
        is_met &= ratio <= TARGET;
    }
    Ok(if is_met {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

/// The peak of a new process that reads this many orders.
fn measure(platform: &str, orders: u64) -> Result<u32> {
    let two_days_ago = (Timestamp::now().unix_millis() / 1_000 - 2 * 86_400) * 1_000;
    let shop = Shop {
        from: Timestamp::from_unix_millis(two_days_ago)?,
        orders,
    };

    let runtime = Runtime::new()?;
    let listener = runtime.block_on(TcpListener::bind("127.0.0.1:0"))?;
    let url = format!("http://{}", listener.local_addr()?);
    let gateway = Router::new()
        .fallback(move |uri: Uri, body: String| async move { shop.answer(&uri, &body) });
    runtime.spawn(axum::serve(listener, gateway).into_future());

    let reader = Command::new(env::current_exe()?)
        .args(["--read", platform, &url, &shop.from.to_string()])
        .output()?;
    match String::from_utf8(reader.stdout)?.trim().split_once(' ') {
        Some((count, peak)) if count.parse() == Ok(orders) => Ok(peak.parse()?),
        _ => Err(format!(
            "the reader failed: {}",
            String::from_utf8_lossy(&reader.stderr)
        )
        .into()),
    }
}

fn read<P: OrderSource>(app: P, url: &str, from: Timestamp) -> Result<u64> {
    Builder::new_current_thread()
        .enable_all()
        .build()?
        .block_on(async {
            let shop = Client::builder(app)
                .base_url(url)
                .build()?
                .with_token("token");
            let mut orders =
                Orders::of(&shop).between(from, from.checked_add(WINDOW).ok_or("too late")?)?;
            let mut count = 0;
            while orders.next().await.transpose()?.is_some() {
                count += 1;
            }
            Ok(count)
        })
}

fn peak_kib() -> Result<u32> {
    let status = fs::read_to_string("/proc/self/status")?;
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    Ok(peak
        .ok_or("/proc/self/status has no VmHWM")?
        .trim()
        .parse()?)
}
