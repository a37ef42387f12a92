//! `kaifang orders --out`, under kills, failures and other people's files.

use std::fs;
use std::process::{Child, Stdio};
use std::time::Duration;

use kaifang::Timestamp;
use kaifang_sandbox::{Fault, Gateway};
use serde_json::{Value, json};

use super::{HOUR, PLATFORMS, Shop};
use crate::process::Run;

fn kill(mut child: Child) {
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn an_export_that_is_killed_again_and_again_ends_with_each_order_once() {
    let mut rng = fastrand::Rng::with_seed(20_261_120);
    for platform in PLATFORMS {
        let mut shop = Shop::new(platform, 1_200);
        let mut kills = 0;
        loop {
            // However late the kill is, no run gets through more than four of the dozen pages.
            shop.sandbox.clear_script();
            shop.stall_after(4);
            let calls = shop.watch();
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
    for count in [200, 0] {
        let said = format!("note: {count} orders written (the file now has 600)\n");
        assert_eq!(shop.export().run().succeeded().stderr, said);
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
    assert_eq!(state["format"], "kaifang export");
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

/// Users hold state files of this form, so every later release must resume this very text.
#[test]
fn a_state_file_of_version_1_is_resumed() {
    let shop = Shop::new(PLATFORMS[3], 5);
    let [from, to] = [72, 24].map(|hours| shop.ago(hours * HOUR));
    let state = format!(
        r#"{{"format":"kaifang orders","version":1,
        "job":{{"platform":"zhangzhongyun","app_key":"sandboxZhangzhongyunKey","shop":null,
            "token_sha256":null,"from":"{from}","to":"{to}","fields":[]}},
        "length":9,"sha256":"51bc513113548e062ada62b03efea153cae2abdf46b051c551c3e62a4dfb88cf","pending":"{{\"id\":2}}\n",
        "checkpoint":{{"version":1,"platform":"zhangzhongyun","from":"{from}","to":"{to}"}}}}"#
    );
    fs::write(shop.state(), state).unwrap();
    fs::write(shop.out(), "{\"id\":1}\n{\"i").unwrap();

    shop.export().run().succeeded();
    assert_eq!(shop.exported(), [&[1, 2], &shop.ids[..]].concat());
}
