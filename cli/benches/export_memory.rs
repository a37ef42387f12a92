//! Peak memory of `kaifang orders` for 1,000,000 orders, against that for 100,000.
//!
//! This process plays TOP, and makes up each page as it is asked for, since the sandbox would have to
//! hold them all. Every tenth order has two lines, so the larger workbook needs a second sheet. The
//! rows of each export are counted afterwards.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::ops::Range;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Duration;
use std::{env, thread};

use anyhow::{Result, ensure};
use axum::{Router, http::Uri};
use calamine::{Reader, Xlsx};
use kaifang::Timestamp;
use tokio::{net::TcpListener, runtime::Runtime};

const TARGET: f64 = 1.2;
const DAY: u64 = 86_400;
const FIRST_ID: u64 = 7_104_300_000_000_000_000;
const FIELDS: &str = "tid,payment,receiver_address,orders.oid,orders.title,orders.num";

/// So many orders, spread evenly over one day.
#[derive(Clone, Copy)]
struct Shop {
    from: Timestamp,
    orders: u64,
}

impl Shop {
    fn time(self, index: u64) -> Timestamp {
        let offset = Duration::from_secs(index * DAY / self.orders);
        self.from.checked_add(offset).expect("a recent time")
    }

    /// The indexes of the orders in the window that was asked for, which includes its end.
    fn listed(self, start: &str, end: &str) -> Range<u64> {
        let second = |text: &str| {
            let time: Timestamp = text.parse().expect("a time");
            time.duration_since(self.from).unwrap_or_default().as_secs()
        };
        let first = |second: u64| (second * self.orders).div_ceil(DAY).min(self.orders);
        first(second(start))..first(second(end) + 1)
    }

    fn answer(self, uri: &Uri, body: &str) -> String {
        let sent = [uri.query().unwrap_or_default(), body].join("&");
        let sent: HashMap<_, _> = form_urlencoded::parse(sent.as_bytes()).collect();
        let page: u64 = sent["page_no"].parse().expect("a page number");
        let listed = self.listed(&sent["start_modified"], &sent["end_modified"]);
        let newest = listed.end.saturating_sub((page - 1) * 100);
        let trades = (newest.saturating_sub(100).max(listed.start)..newest)
            .rev()
            .map(|index| {
                let (id, time) = (FIRST_ID + index, self.time(index));
                let line = format!(r#"{{"oid":{id},"title":"纯棉短袖 T 恤 {index}","num":1}}"#);
                let lines = vec![line; if index % 10 == 0 { 2 } else { 1 }].join(",");
                format!(
                    r#"{{"tid":{id},"modified":"{time}","payment":"125.00",
                "receiver_address":"杭州市文三路 {index} 号","orders":{{"order":[{lines}]}}}}"#
                )
            });
        format!(
            r#"{{"trades_sold_increment_get_response":{{"trades":{{"trade":[{}]}},"total_results":{}}}}}"#,
            trades.collect::<Vec<_>>().join(","),
            listed.end - listed.start
        )
    }
}

fn main() -> Result<ExitCode> {
    // `cargo test --all-targets` runs this too, unoptimized and without the flag.
    if !env::args().any(|argument| argument == "--bench") || !cfg!(target_os = "linux") {
        println!("memory is measured by `cargo bench --bench export_memory`, on Linux");
        return Ok(ExitCode::SUCCESS);
    }
    let mut is_met = true;
    for name in ["orders.csv", "orders.xlsx"] {
        let (few, many) = (measure(name, 100_000)?, measure(name, 1_000_000)?);
        let ratio = f64::from(many) / f64::from(few);
        println!(
            "{name}: peak {few} KiB for 100,000 orders, {many} KiB for 1,000,000: \
             {ratio:.2} (target {TARGET})"
        );
        is_met &= ratio <= TARGET;
    }
    Ok(ExitCode::from(u8::from(!is_met)))
}

/// The peak resident size, in KiB, of exporting this many orders.
fn measure(name: &str, orders: u64) -> Result<u32> {
    let two_days_ago = (Timestamp::now().unix_millis() / 1_000 - 2 * 86_400) * 1_000;
    let from = Timestamp::from_unix_millis(two_days_ago)?;
    let shop = Shop { from, orders };

    let runtime = Runtime::new()?;
    let listener = runtime.block_on(TcpListener::bind("127.0.0.1:0"))?;
    let url = format!("http://{}", listener.local_addr()?);
    let gateway = Router::new()
        .fallback(move |uri: Uri, body: String| async move { shop.answer(&uri, &body) });
    runtime.spawn(axum::serve(listener, gateway).into_future());

    let folder = tempfile::tempdir()?;
    let out = folder.path().join(name);
    let [from, to] = [0, orders].map(|index| shop.time(index).to_string());
    let mut export = Command::new(env!("CARGO_BIN_EXE_kaifang"))
        .args([
            "orders", "top", "--from", &from, "--to", &to, "--by", "changed",
        ])
        .args(["--fields", FIELDS, "--base-url", &url, "--out"])
        .arg(&out)
        .env_clear()
        .envs(["KEY", "SECRET", "TOKEN"].map(|name| (format!("KAIFANG_TOP_{name}"), name)))
        .spawn()?;
    // The system forgets the peak when the process ends, so it is read until then.
    let mut peak = 0;
    while export.try_wait()?.is_none() {
        peak = peak_kib(export.id()).unwrap_or(peak);
        thread::sleep(Duration::from_millis(2));
    }
    ensure!(export.wait()?.success(), "the export failed");
    let rows = count_rows(&out)?;
    ensure!(rows == orders + orders / 10, "{name} has {rows} rows");
    Ok(peak)
}

fn peak_kib(process: u32) -> Option<u32> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    peak?.strip_suffix("kB")?.trim().parse().ok()
}

/// The rows under the headers.
fn count_rows(path: &Path) -> Result<u64> {
    if path.extension().is_some_and(|ending| ending == "csv") {
        return Ok(BufReader::new(File::open(path)?).lines().count() as u64 - 1);
    }
    let mut workbook: Xlsx<_> = calamine::open_workbook(path)?;
    let mut rows = 0;
    for name in workbook.sheet_names() {
        let mut cells = workbook.worksheet_cells_reader(&name)?;
        while let Some(cell) = cells.next_cell()? {
            rows += u64::from(matches!(cell.get_position(), (1.., 0)));
        }
    }
    Ok(rows)
}
