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
        ("--from ７天 --to now", 1..4),
        ("--from 1w --to 12h", 1..3),
        ("--from 90min", 3..4),
    ] {
        let ended = orders(&shop, line).succeeded();
        assert_eq!(shop.ids_in(&ended.stdout), ids[range], "{line}");
    }
    orders(&shop, "--from 3m").failed(2, "such as 30min");
    orders(&shop, "--from 4000000000w").failed(2, "error");
    orders(&shop, "--from 1d --to 2d --out a.xlsx").failed(2, "is before --from");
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
