//! Which orders a range means.

use std::{fs, thread, time::Duration};

use kaifang::Timestamp;
use kaifang_sandbox::{Fault, Gateway};
use serde_json::Value;

use super::{HOUR, PLATFORMS, Shop, sheet::Sheet};
use crate::process::{Ended, Run, against};

fn orders(shop: &Shop, line: &str) -> Ended {
    let mut command = against(&shop.sandbox, ["orders", shop.platform]);
    command.args(line.split(' ')).current_dir(&shop.folder);
    command.env("TZ", "America/New_York").run()
}

#[test]
fn days_by_name_are_those_of_gmt_8() {
    let today = || {
        Timestamp::now().to_string()[..10]
            .parse::<Timestamp>()
            .unwrap()
    };
    for line in ["--from yesterday --to Today", "--from＝昨天 --to 今天"] {
        let (shop, midnight) = (Shop::new(PLATFORMS[3], 0), today());
        let ids = [86_401, 86_400, 600, 0].map(|seconds| {
            let time = midnight.checked_sub(Duration::from_secs(seconds)).unwrap();
            shop.sandbox.orders(Gateway::Zhangzhongyun).add(time)
        });
        let exported = shop.ids_in(&orders(&shop, line).succeeded().stdout);
        let has_day_turned = today() != midnight;
        assert!(exported == ids[1..3] || has_day_turned, "{line}");
    }
}

#[test]
fn a_span_reaches_back_from_now_which_is_also_the_default_end() {
    let shop = Shop::top(0);
    let add = |hours| {
        shop.sandbox
            .orders(Gateway::Top)
            .add(shop.ago(hours * HOUR))
    };
    let ids = [169, 167, 13, 1].map(add);
    for (line, range) in [
        ("--from 7d", 1..4),
        ("--from ７天 --to now --by changed", 1..4),
        ("--from 1w --to 12h --by changed", 1..3),
        ("--from 90min", 3..4),
    ] {
        let ended = orders(&shop, line).succeeded();
        assert_eq!(shop.ids_in(&ended.stdout), ids[range], "{line}");
    }
    orders(&shop, "--from 3m").failed(2, "such as 30min");
    orders(&shop, "--from 4000000000w").failed(2, "error");
    orders(&shop, "--from 1d --to 2d --by created --out a.xlsx").failed(2, "is before --from");
    orders(&shop, "--from today --to today --by created --out a.xlsx").failed(2, "range is empty");
    assert_eq!(fs::read_dir(&shop.folder).unwrap().count(), 0);
}

#[test]
fn a_resumed_export_keeps_the_range_that_it_began_with() {
    for name in ["a.csv", "a.xlsx"] {
        let shop = Shop::new(PLATFORMS[3], 300).writing(name);
        let range = || {
            let state: Value = serde_json::from_slice(&fs::read(shop.state()).unwrap()).unwrap();
            [&state["job"]["from"], &state["checkpoint"]["to"]].map(Value::clone)
        };
        shop.sandbox.on_any().after(1).fault(Fault::Quota);
        orders(&shop, &format!("--from 73h --out {name}")).failed(1, "quota");
        let began = range();
        shop.sandbox.clear_script();
        thread::sleep(Duration::from_millis(1_100));

        let ended = orders(&shop, &format!("--from 73小时 --out {name}")).succeeded();
        assert!(ended.shows("keeps the range that it began with"));
        assert_eq!(range(), began);
        assert_eq!(Sheet::read(&shop.out()).ids("id"), shop.ids);
        orders(&shop, &format!("--from 7d --out {name}")).failed(1, "another range");
    }
}

#[test]
fn by_created_finds_an_order_that_has_changed_since() {
    for platform in &PLATFORMS[..2] {
        let shop = Shop::new(*platform, 3);
        let changed = shop.ago(HOUR);
        shop.sandbox.orders(platform.1).touch(shop.ids[0], changed);
        for (by, ids) in [("changed", &shop.ids[1..]), ("created", &shop.ids[..])] {
            let ended = orders(&shop, &format!("--from 4d --to 1d --by {by}")).succeeded();
            assert_eq!(shop.ids_in(&ended.stdout), ids, "{} {by}", platform.0);
        }
    }
    let shop = Shop::new(PLATFORMS[2], 0);
    orders(&shop, "--from 1d --by created").succeeded();
    orders(&shop, "--from 1d --by changed").failed(2, "leave out --by");
}

#[test]
fn an_end_needs_a_time_to_go_by_unless_the_export_has_begun() {
    let shop = Shop::top(300);
    let line = format!("--from 73h --to 23h --out {}", shop.name);
    let ended = orders(&shop, &line);
    ended.failed(2, "--by created  the orders that were placed in it");
    ended.failed(2, "--by changed  those that last changed");
    assert!(shop.sandbox.received().is_empty());

    shop.sandbox
        .orders(Gateway::Top)
        .touch(shop.ids[299], shop.ago(HOUR));
    shop.sandbox.on_any().after(3).fault(Fault::Quota);
    orders(&shop, &format!("{line} --by created")).failed(1, "quota");
    shop.sandbox.clear_script();
    orders(&shop, &line).succeeded();
    assert_eq!(shop.exported(), shop.ids);
}

/// Makes an export one that was begun so long ago, by release 0.1 or by this one.
fn age(shop: &Shop, seconds: u64, by_the_release: bool) {
    let mut state: Value = serde_json::from_slice(&fs::read(shop.state()).unwrap()).unwrap();
    let from: Timestamp = state["job"]["from"].as_str().unwrap().parse().unwrap();
    let earlier = from.checked_sub(Duration::from_secs(seconds)).unwrap();
    state["job"]["from"] = earlier.to_string().into();
    if by_the_release {
        state.as_object_mut().unwrap().remove("caught_up").unwrap();
    }
    fs::write(shop.state(), state.to_string()).unwrap();
}

#[test]
fn the_same_words_on_a_second_night_do_not_pass_off_the_first_nights_file() {
    const DAY: u64 = 86_400;
    for (name, range, seconds, by_the_release, is_refused) in [
        ("a.jsonl", "--from 73h --to 23h", DAY, false, true),
        ("a.xlsx", "--from 73h --to 23h", 1, false, true),
        ("a.csv", "--from 73h --to 23h", DAY, true, true),
        // These are stopped by the hold-back.
        ("a.xlsx", "--from 73h", DAY, false, true),
        ("a.csv", "--from 73h", 3_600, true, true),
        ("a.csv", "--from 73h", 600, false, false),
    ] {
        let shop = Shop::top(10).writing(name);
        let line = format!("{range} --by created --out {name}");
        assert!(orders(&shop, &line).succeeded().shows("10 orders written"));
        age(&shop, seconds, by_the_release);
        let (before, again) = (shop.files(), orders(&shop, &line));
        if is_refused {
            again.failed(1, "now mean another range; choose another --out");
            assert!(shop.files() == before && !again.shows("written"));
        } else {
            assert!(again.succeeded().shows("note: 0 orders written"));
        }
    }
}

#[test]
fn an_export_that_failed_is_resumed_however_late() {
    let shop = Shop::new(PLATFORMS[3], 300);
    let line = format!("--from 73h --out {}", shop.name);
    shop.sandbox.on_any().after(1).fault(Fault::Quota);
    orders(&shop, &line).failed(1, "quota");
    shop.sandbox.clear_script();
    age(&shop, 86_400, false);
    orders(&shop, &line).succeeded();
    assert_eq!(shop.exported(), shop.ids);
}

#[test]
fn the_hold_back_can_be_set() {
    let shop = Shop::top(0);
    let add = |seconds| shop.sandbox.orders(Gateway::Top).add(shop.ago(seconds));
    let ids = [2 * HOUR, 1_200, 120].map(add);
    for (flag, count) in [(" --hold-back 1h", 1), ("", 2), (" --hold-back 30s", 3)] {
        let ended = orders(&shop, &format!("--from 3h{flag}")).succeeded();
        assert_eq!(shop.ids_in(&ended.stdout), ids[..count], "{flag}");
    }
    orders(&shop, "--from 3h --hold-back 5").failed(2, "such as 90s");
}
