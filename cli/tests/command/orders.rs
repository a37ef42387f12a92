//! `kaifang orders`, and above all `--out` under kills.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use kaifang::Timestamp;
use kaifang_sandbox::{Fault, Gateway, Sandbox};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::process::{Run, against};

const HOUR: i64 = 3_600;

const PLATFORMS: [(&str, Gateway, &str); 4] = [
    ("top", Gateway::Top, "/tid"),
    ("kuaishou", Gateway::Kuaishou, "/orderBaseInfo/oid"),
    ("ymatou", Gateway::Ymatou, "/order_id"),
    ("zhangzhongyun", Gateway::Zhangzhongyun, "/id"),
];

/// A shop with orders from 72 to 24 hours ago, and a folder to export them to.
struct Shop {
    sandbox: Sandbox,
    platform: &'static str,
    id_pointer: &'static str,
    now: i64,
    ids: Vec<u64>,
    folder: TempDir,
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

    fn ago(&self, seconds: i64) -> Timestamp {
        Timestamp::from_unix_millis((self.now - seconds) * 1_000).unwrap()
    }

    fn out(&self) -> PathBuf {
        self.folder.path().join("订单.jsonl")
    }

    fn state(&self) -> PathBuf {
        self.folder.path().join("订单.jsonl.kaifang-state")
    }

    fn orders(&self, platform: &str, from_hours: i64, to_hours: i64) -> Command {
        let [from, to] = [from_hours, to_hours].map(|hours| self.ago(hours * HOUR).to_string());
        against(
            &self.sandbox,
            ["orders", platform, "--from", &from, "--to", &to],
        )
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

    /// Starts the export, and returns while it waits for the reply that follows `replies` others.
    fn start_and_stall(&self, replies: usize) -> Child {
        let calls = self.watch();
        self.sandbox
            .on_any()
            .after(replies)
            .once()
            .fault(Fault::Slow(Duration::from_secs(60)));
        let child = self.export().spawn().unwrap();
        for _ in 0..=replies {
            calls.recv_timeout(Duration::from_secs(60)).unwrap();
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

fn kill(mut child: Child) {
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn each_order_is_one_line_with_the_platforms_names_and_every_digit() {
    for platform in PLATFORMS {
        let shop = Shop::new(platform, 250);
        let ended = shop.orders(shop.platform, 72, 24).run().succeeded();
        assert_eq!(shop.ids_in(&ended.stdout), shop.ids, "{}", shop.platform);
        // With no terminal there is no progress bar.
        assert_eq!(ended.stderr, "note: 250 orders written\n");
    }
}

#[test]
fn times_are_taken_as_people_type_them_in_gmt_8() {
    let shop = Shop::new(PLATFORMS[3], 0);
    let times = [
        "2024-11-20 09:29:59",
        "2024-11-20 09:30:00",
        "2024-11-21 00:00:00",
    ];
    let ids = times.map(|time| {
        shop.sandbox
            .orders(Gateway::Zhangzhongyun)
            .add(time.parse().unwrap())
    });
    for (from, to) in [
        ("2024/11/20 9:30", "2024年11月21日"),
        ("2024-11-20T01:30:00Z", "2024-11-21"),
    ] {
        let mut command = against(
            &shop.sandbox,
            ["orders", shop.platform, "--from", from, "--to", to],
        );
        let ended = command.env("TZ", "America/New_York").run().succeeded();
        assert_eq!(shop.ids_in(&ended.stdout), [ids[1]]);
    }
}

#[test]
fn a_request_that_cannot_be_met_is_named_and_leaves_no_file() {
    let shop = Shop::top(0);
    shop.export_of("top", 24, 72)
        .run()
        .failed(2, "is before --from");
    shop.export_of("top", 100 * 24, 24)
        .run()
        .failed(1, "last 90 days");
    shop.export()
        .args(["--channel", "7"])
        .run()
        .failed(2, "only for zhangzhongyun");
    shop.export_of("ymatou", 72, 24)
        .args(["--fields", "tid"])
        .run()
        .failed(2, "only for top");
    shop.export()
        .env_remove("KAIFANG_TOP_KEY")
        .run()
        .failed(2, "KAIFANG_TOP_KEY");
    let misspelt = [
        "orders",
        "top",
        "--from",
        "2024-13-01",
        "--to",
        "2025-01-01",
    ];
    against(&shop.sandbox, misspelt)
        .run()
        .failed(2, "no such date");
    shop.orders("top", 72, 24)
        .arg("--out")
        .arg(shop.folder.path())
        .run()
        .failed(1, "not a regular file");
    assert_eq!(shop.files(), [None, None]);
    assert!(shop.sandbox.received().is_empty());
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let shop = Shop::top(1_000);
    let mut command = shop.orders("top", 72, 24);
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut String::new())
        .unwrap();

    let ended = child.wait_with_output().unwrap();
    assert_eq!(
        (ended.status.code(), ended.stderr.as_slice()),
        (Some(0), &[][..])
    );
}

#[test]
fn an_export_that_is_killed_again_and_again_ends_with_each_order_once() {
    let mut rng = fastrand::Rng::with_seed(20_261_120);
    for platform in PLATFORMS {
        let mut shop = Shop::new(platform, 1_200);
        let (calls, mut kills) = (shop.watch(), 0);
        loop {
            let mut child = shop.export().stderr(Stdio::null()).spawn().unwrap();
            // The kill falls somewhere after the first, second or third call, or the run's end.
            let mut waiting_for = rng.u8(1..=3);
            while waiting_for > 0 && child.try_wait().unwrap().is_none() {
                waiting_for -= u8::from(calls.recv_timeout(Duration::from_millis(20)).is_ok());
            }
            std::thread::sleep(Duration::from_micros(rng.u64(..20_000)));
            if let Some(status) = child.try_wait().unwrap() {
                assert!(status.success(), "{}: {status}", shop.platform);
                break;
            }
            kill(child);
            calls.try_iter().count();
            kills += 1;
            for _ in 0..5 {
                let id = shop.ids[rng.usize(..shop.ids.len())];
                shop.sandbox.orders(platform.1).touch(id, Timestamp::now());
            }
        }
        assert!(kills > 1, "{}", shop.platform);

        let mut exported = shop.exported();
        assert!(
            exported.is_sorted_by(|a, b| a < b),
            "{}: an order is there twice",
            shop.platform
        );
        if matches!(platform.1, Gateway::Top | Gateway::Kuaishou) {
            let (orders, end) = (shop.sandbox.orders(platform.1), shop.ago(24 * HOUR));
            let is_unchanged = |id: &u64| orders.get(*id).unwrap().modified() < end;
            shop.ids.retain(is_unchanged);
            exported.retain(is_unchanged);
        }
        assert_eq!(exported, shop.ids, "{}", shop.platform);
    }
}

#[test]
fn a_page_that_was_written_in_part_is_completed_without_asking_for_it_again() {
    let shop = Shop::new(PLATFORMS[3], 600);
    kill(shop.start_and_stall(2));
    let [Some(out), Some(state)] = shop.files() else {
        panic!("a file is missing")
    };
    let length = serde_json::from_slice::<Value>(&state).unwrap()["length"]
        .as_u64()
        .unwrap();
    let first_page = usize::try_from(length).unwrap();
    let zeroed = [&out[..first_page + 9], &vec![0; out.len() - first_page - 9]].concat();
    let stub = [&out[..], br#"{"id":12"#].concat();

    for left in [
        &out[..first_page],
        &out[..=first_page],
        &out[..out.len() - 1],
        &out,
        &zeroed,
        &stub,
    ] {
        fs::write(shop.out(), left).unwrap();
        fs::write(shop.state(), &state).unwrap();
        shop.sandbox.take_received();
        shop.export().run().succeeded();
        assert_eq!(shop.exported(), shop.ids);
        assert_eq!(shop.sandbox.received().len(), 4);
    }
}

#[test]
fn an_exhausted_quota_is_picked_up_from_with_no_call_wasted() {
    let shop = Shop::new(PLATFORMS[3], 600);
    for written in [200, 400] {
        shop.sandbox.on_any().after(2).fault(Fault::Quota);
        let ended = shop.export().run();
        ended.failed(1, "quota used up");
        assert!(ended.shows("run the same command again"));
        assert_eq!(shop.exported(), shop.ids[..written]);
        shop.sandbox.clear_script();
    }
    for _ in 0..2 {
        assert!(shop.export().run().succeeded().shows("600 orders written"));
        assert_eq!(shop.exported(), shop.ids);
    }
    assert_eq!(
        shop.sandbox
            .received()
            .iter()
            .filter(|call| call.fault().is_none())
            .count(),
        6
    );
}

#[test]
fn a_range_that_reaches_into_the_future_says_where_it_stopped() {
    let shop = Shop::top(3);
    shop.sandbox.orders(Gateway::Top).add(shop.ago(60));
    for _ in 0..2 {
        assert!(
            shop.export_of("top", 72, -24)
                .run()
                .succeeded()
                .shows("too recent")
        );
        assert_eq!(shop.exported(), shop.ids);
    }
}

#[test]
fn a_second_run_on_the_same_file_is_refused() {
    let shop = Shop::top(300);
    let first = shop.start_and_stall(2);
    shop.assert_refused(&mut shop.export(), "another run is writing");
    kill(first);
    shop.export().run().succeeded();
    assert_eq!(shop.exported(), shop.ids);
}

#[test]
fn a_file_that_is_not_this_export_is_never_touched() {
    let shop = Shop::top(5);
    fs::write(shop.out(), "my notes\n").unwrap();
    shop.assert_refused(&mut shop.export(), "not known to be an export");
    fs::rename(shop.out(), shop.state()).unwrap();
    shop.assert_refused(&mut shop.export(), "not a state file");
    fs::remove_file(shop.state()).unwrap();

    shop.export().run().succeeded();
    shop.assert_refused(&mut shop.export_of("top", 72, 23), "another range");
    shop.assert_refused(&mut shop.export_of("ymatou", 72, 24), "another platform");
    shop.assert_refused(
        shop.export().args(["--fields", "payment"]),
        "other --fields",
    );
    shop.assert_refused(shop.export().env("KAIFANG_TOP_KEY", "1"), "another app");
    shop.assert_refused(
        shop.export().env("KAIFANG_TOP_TOKEN", "other"),
        "--same-shop",
    );
    shop.export()
        .env("KAIFANG_TOP_TOKEN", "other")
        .arg("--same-shop")
        .run()
        .succeeded();
    shop.export().arg("--same-shop").run().succeeded();

    let lines = fs::read_to_string(shop.out()).unwrap();
    for (edited, reason) in [
        (lines.replacen("tid", "TID", 1), "has been changed"),
        (lines[..lines.len() / 2].to_owned(), "has been changed"),
        (format!("{lines}my notes"), "something else"),
        (format!("{lines}{{\"tid\":1}}"), "something else"),
    ] {
        fs::write(shop.out(), edited).unwrap();
        shop.assert_refused(&mut shop.export(), reason);
    }

    fs::remove_file(shop.out()).unwrap();
    shop.export().run().succeeded();
    assert_eq!(shop.exported(), shop.ids);
}

#[test]
fn an_export_of_another_channel_is_never_touched() {
    let shop = Shop::new(PLATFORMS[3], 5);
    shop.export().args(["--channel", "1001"]).run().succeeded();
    assert_eq!(shop.sandbox.received()[0].params()["channel_id"], "1001");
    shop.assert_refused(
        shop.export().args(["--channel", "1002"]),
        "another shop, 1001",
    );
}

#[test]
fn the_state_file_has_a_version_and_neither_token_nor_orders() {
    let shop = Shop::top(5);
    shop.export().run().succeeded();
    let mut state: Value = serde_json::from_slice(&fs::read(shop.state()).unwrap()).unwrap();
    assert_eq!(
        (&state["version"], &state["pending"]),
        (&json!(1), &json!(""))
    );
    assert!(
        !state
            .to_string()
            .contains(kaifang_sandbox::credentials::TOP_TOKEN)
    );

    state["version"] = json!(2);
    fs::write(shop.state(), state.to_string()).unwrap();
    shop.assert_refused(&mut shop.export(), "has version 2");
}
