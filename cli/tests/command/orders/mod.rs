//! `kaifang orders`: a shop to export, and the command lines that do it.

mod cells;
mod formats;
mod lines;
mod out_file;
mod ranges;
mod resuming;
pub mod sheet;

use std::fs;
use std::path::PathBuf;
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use kaifang::Timestamp;
use kaifang_sandbox::{Fault, Gateway, Sandbox};
use serde_json::Value;
use tempfile::TempDir;

use crate::process::{Run, against};

const HOUR: i64 = 3_600;

const PLATFORMS: [(&str, Gateway, &str); 4] = [
    ("top", Gateway::Top, "/tid"),
    ("kuaishou", Gateway::Kuaishou, "/orderBaseInfo/oid"),
    ("ymatou", Gateway::Ymatou, "/order_id"),
    ("zhangzhongyun", Gateway::Zhangzhongyun, "/id"),
];

/// Those whose ids are text in JSON.
const WITH_TEXT_IDS: [(&str, Gateway, &str); 3] = [
    ("douyin", Gateway::Douyin, "/order_id"),
    ("pinduoduo", Gateway::Pinduoduo, "/order_sn"),
    ("jd", Gateway::Jd, "/orderId"),
];

/// A shop with orders from 72 to 24 hours ago, and a folder to export them to.
struct Shop {
    sandbox: Sandbox,
    platform: &'static str,
    id_pointer: &'static str,
    now: i64,
    ids: Vec<u64>,
    folder: TempDir,
    name: &'static str,
    by: &'static str,
}

impl Shop {
    fn new(
        (platform, gateway, id_pointer): (&'static str, Gateway, &'static str),
        count: i64,
    ) -> Self {
        let (sandbox, folder) = (Sandbox::start_blocking().unwrap(), TempDir::new().unwrap());
        let now = Timestamp::now().unix_millis() / 1_000;
        let mut shop = Self {
            sandbox,
            platform,
            id_pointer,
            now,
            ids: Vec::new(),
            folder,
            name: "订单.jsonl",
            by: "changed",
        };
        let orders = shop.sandbox.orders(gateway);
        orders.clear();
        let times = (0..count).map(|index| shop.ago(72 * HOUR - index / 3 * 3 * 48 * HOUR / count));
        shop.ids = times.map(|time| orders.add(time)).collect();
        shop
    }

    fn top(count: i64) -> Self {
        Self::new(PLATFORMS[0], count)
    }

    fn writing(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    fn id_column(&self) -> String {
        self.id_pointer[1..].replace('/', ".")
    }

    fn ago(&self, seconds: i64) -> Timestamp {
        Timestamp::from_unix_millis((self.now - seconds) * 1_000).unwrap()
    }

    fn out(&self) -> PathBuf {
        self.folder.path().join(self.name)
    }

    fn state(&self) -> PathBuf {
        self.out()
            .with_file_name(format!("{}.kaifang-state", self.name))
    }

    fn orders(&self, platform: &str, from_hours: i64, to_hours: i64) -> Command {
        let [from, to] = [from_hours, to_hours].map(|hours| self.ago(hours * HOUR).to_string());
        let mut command = against(
            &self.sandbox,
            ["orders", platform, "--from", &from, "--to", &to],
        );
        if !["ymatou", "zhangzhongyun"].contains(&platform) {
            command.args(["--by", self.by]);
        }
        command
    }

    fn export_of(&self, platform: &str, from_hours: i64, to_hours: i64) -> Command {
        let mut command = self.orders(platform, from_hours, to_hours);
        command.arg("--out").arg(self.out());
        command
    }

    fn export(&self) -> Command {
        self.export_of(self.platform, 72, 24)
    }

    fn ids_in(&self, lines: &str) -> Vec<u64> {
        let id = |line| {
            serde_json::from_str::<Value>(line)
                .ok()?
                .pointer(self.id_pointer)?
                .as_u64()
        };
        let mut ids: Vec<_> = lines.lines().map(|line| id(line).expect(line)).collect();
        ids.sort_unstable();
        ids
    }

    fn exported(&self) -> Vec<u64> {
        self.ids_in(&fs::read_to_string(self.out()).unwrap())
    }

    fn files(&self) -> [Option<Vec<u8>>; 2] {
        [self.out(), self.state()].map(|path| fs::read(path).ok())
    }

    /// Tells of each call as it arrives.
    fn watch(&self) -> Receiver<()> {
        let (arrived, calls) = mpsc::channel();
        self.sandbox.on_any().before(move || _ = arrived.send(()));
        calls
    }

    fn stall_after(&self, replies: usize) {
        let next = self.sandbox.on_any().after(replies).once();
        next.fault(Fault::Slow(Duration::from_mins(1)));
    }

    /// Starts the export, and returns while it waits for the reply that follows `replies` others.
    fn start_and_stall(&self, replies: usize) -> Child {
        let calls = self.watch();
        self.stall_after(replies);
        let child = self.export().spawn().unwrap();
        for _ in 0..=replies {
            calls.recv_timeout(Duration::from_mins(1)).unwrap();
        }
        child
    }

    #[track_caller]
    fn assert_refused(&self, command: &mut Command, reason: &str) {
        let before = self.files();
        command.run().failed(1, reason);
        assert!(self.files() == before, "{reason}: a file was touched");
    }
}
