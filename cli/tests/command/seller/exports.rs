//! `kaifang orders all` and `kaifang refunds all`.

use std::{collections::BTreeSet, fs, process::Stdio, sync::mpsc, thread, time::Duration};

use calamine::Data;
use kaifang::Timestamp;
use kaifang_sandbox::{Fault, Gateway, Reply, credentials};
use serde_json::{Value, json};

use super::{MARKETPLACES, Seller, hours_ago, tea};
use crate::{
    orders::sheet::{self, Sheet},
    process::Run,
};

fn rows(lines: &str) -> Vec<Value> {
    lines
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn ids(lines: &str) -> Vec<u64> {
    let id = |row: Value| row["id"].as_str().unwrap().parse().unwrap();
    sorted(rows(lines).into_iter().map(id))
}

fn sorted(ids: impl IntoIterator<Item = u64>) -> Vec<u64> {
    let mut ids: Vec<_> = ids.into_iter().collect();
    ids.sort_unstable();
    ids
}

#[test]
fn every_stored_shop_and_each_of_the_environment_is_in_one_file() {
    let seller = Seller::new();
    let shops = seller.login_everywhere();
    for stored in &shops {
        stored.shop.orders().place(tea(3));
        stored.shop.orders().place(tea(30));
        let refunded = stored.shop.orders().add(hours_ago(50));
        stored.shop.refunds().add(refunded, hours_ago(30));
    }
    let bare = seller.sandbox.shop(Gateway::Douyin, "bare");
    bare.orders().clear();
    bare.orders().place(tea(3));
    let run = |line| {
        seller
            .command(line)
            .env("KAIFANG_DOUYIN_TOKEN", bare.token())
            .run()
    };

    let orders = rows(&run("orders all --from 5h").succeeded().stdout);
    assert_eq!(orders.len(), 5);
    let owners = shops
        .iter()
        .map(|stored| (stored.platform, json!(stored.id)));
    for (platform, shop) in owners.chain([("douyin", Value::Null)]) {
        let is_its = |row: &&Value| row["platform"] == platform && row["shop"] == shop;
        let order = orders.iter().find(is_its).expect(platform);
        assert_eq!(
            [
                &order["status"],
                &order["paid"],
                &order["lines"][0]["sku_code"]
            ],
            ["to_ship", "62.70", "TEA-250"],
            "{platform}"
        );
        assert!(order["shop_name"].is_string(), "{order}");
    }

    run("refunds all --from 31h --to 29h --by changed --out a.csv").succeeded();
    let refunds = Sheet::read(&seller.path("a.csv"));
    for stored in &shops {
        assert!(
            refunds
                .texts("Platform")
                .contains(&stored.platform.to_owned())
        );
    }
    assert!(
        refunds
            .texts("Status")
            .iter()
            .all(|status| status == "Open")
    );
    assert!(
        refunds
            .texts("Amount")
            .iter()
            .all(|amount| amount == "125.00")
    );
}

#[test]
fn a_spreadsheet_has_words_and_counts_each_total_once() {
    let seller = Seller::new();
    for stored in seller.login_everywhere() {
        stored.shop.orders().place(tea(3));
    }
    let english = [
        "Platform", "Status", "Paid", "Quantity", "douyin", "To ship",
    ];
    let chinese = ["平台", "订单状态", "实付金额", "数量", "抖店", "待发货"];
    for (name, flag, words) in [
        ("a.xlsx", "", english),
        ("a.csv", "", english),
        ("b.xlsx", " --language zh", chinese),
        ("b.csv", " --lang 中文", chinese),
    ] {
        let [platform, status, paid, quantity, douyin, to_ship] = words;
        let line = format!("orders all --from 5h --to 1h --by created --out {name}{flag}");
        assert!(seller.run(&line).succeeded().shows("4 orders written"));
        let sheet = Sheet::read(&seller.path(name));
        let sum = |title| -> f64 {
            let cells = sheet.column(title).into_iter().map(|cell| cell.to_string());
            cells.filter_map(|cell| cell.parse::<f64>().ok()).sum()
        };
        assert_eq!(
            format!("{:.2} {}", sum(paid), sum(quantity)),
            "250.80 16",
            "{name}"
        );
        assert_eq!(sheet.texts(status), [to_ship; 8]);
        assert!(sheet.texts(platform).contains(&douyin.to_owned()));
    }
    let paid = Sheet::read(&seller.path("a.xlsx")).column("Paid");
    assert_eq!(paid[..2], [Data::Float(62.7), Data::Empty]);
}

#[test]
fn a_row_is_as_high_as_its_longest_text() {
    let seller = Seller::new();
    // The usual title has a line that wraps, and a second one.
    seller
        .login(MARKETPLACES[0], "tea")
        .shop
        .orders()
        .add(hours_ago(3));
    seller.run("orders all --from 5h --out a.xlsx").succeeded();
    let xml = sheet::xml(&seller.path("a.xlsx"));
    assert!(
        xml.contains(r#"<row r="2" ht="48" customHeight="1">"#),
        "{xml}"
    );
}

#[test]
fn shops_can_be_picked_and_one_can_have_the_common_columns() {
    let seller = Seller::new();
    let shops = [(1, "a"), (1, "b"), (1, "c"), (2, "d")]
        .map(|(on, name)| seller.login(MARKETPLACES[on], name));
    let orders = shops
        .each_ref()
        .map(|stored| stored.shop.orders().place(tea(3)));
    let [a, b, _, d] = shops.each_ref().map(|stored| &stored.id);
    for (line, picked) in [
        (format!("all --shop {a} --shop douyin:{d}"), &[0, 3][..]),
        (
            format!("kuaishou --shop {a} --shop {b}\t --shop {a}"),
            &[0, 1],
        ),
        (format!("kuaishou --shop {b} --columns common"), &[1]),
    ] {
        let ended = seller.run(&format!("orders {line} --from 5h")).succeeded();
        assert_eq!(
            ids(&ended.stdout),
            sorted(picked.iter().map(|&shop| orders[shop])),
            "{line}"
        );
    }
    for (line, status, said) in [
        ("orders all --shop x", 1, "no shop x"),
        ("orders all --columns platform", 2, "leave out --columns"),
        ("orders all --fields tid", 2, "only for one shop"),
        ("orders all --to 1h", 2, "--by created"),
        (
            "refunds all --by created",
            2,
            "douyin does not list refunds by that time",
        ),
        ("orders top --language zh", 2, "needs --columns common"),
        (
            "orders zhangzhongyun --columns common",
            2,
            "not one of the marketplaces",
        ),
    ] {
        seller
            .run(&format!("{line} --from 5h"))
            .failed(status, said);
    }
    seller
        .run("call top a.b --shop a --shop b")
        .failed(2, "give one --shop");
    Seller::new()
        .run("orders all --from 5h")
        .failed(2, "kaifang login");
}

#[test]
fn a_token_of_a_stored_shop_does_not_bring_its_orders_twice() {
    let seller = Seller::new();
    for stored in seller.login_everywhere() {
        stored.shop.orders().place(tea(3));
        let variable = format!("KAIFANG_{}_TOKEN", stored.platform.to_uppercase());
        let (line, token) = ("orders all --from 5h --out a.jsonl", stored.shop.token());
        let run = || {
            seller
                .command(line)
                .env(&variable, &token)
                .run()
                .succeeded()
        };
        assert!(run().shows("is written once"));
        assert!(run().shows("note: 0 orders written"));
        let orders = rows(&fs::read_to_string(seller.path("a.jsonl")).unwrap());
        let own = orders
            .iter()
            .filter(|order| order["platform"] == stored.platform);
        assert_eq!(
            own.map(|order| &order["shop"]).collect::<Vec<_>>(),
            [&stored.id]
        );
        fs::remove_file(seller.path("a.jsonl")).unwrap();
    }
}

#[test]
fn a_token_that_cannot_be_told_from_a_stored_shop_waits_for_the_next_run() {
    let seller = Seller::new();
    let stored = seller.login(MARKETPLACES[0], "tea");
    let (order, token) = (stored.shop.orders().place(tea(3)), stored.shop.token());
    let run = || {
        let mut command = seller.command("orders all --from 5h --out a.jsonl");
        command.env("KAIFANG_TOP_TOKEN", &token).run()
    };
    let reads = seller.sandbox.on("taobao.trade.fullinfo.get");
    reads.fault(Fault::Quota);
    run().failed(1, "cannot tell whether it is top shop");
    seller.sandbox.clear_script();
    assert!(run().succeeded().shows("is written once"));
    let written = fs::read_to_string(seller.path("a.jsonl")).unwrap();
    assert_eq!(ids(&written), [order]);
}

#[test]
fn a_token_whose_shop_is_stored_between_two_runs_is_written_once() {
    let seller = Seller::new();
    let (tea_shop, other) = (
        seller.sandbox.shop(Gateway::Top, "tea"),
        seller.sandbox.shop(Gateway::Top, "other"),
    );
    let orders = [&tea_shop, &other].map(|shop| shop.orders().place(tea(3)));
    let token = tea_shop.token();
    let run = || {
        let mut command = seller.command("orders all --from 5h --out a.jsonl");
        command.env("KAIFANG_TOP_TOKEN", &token).run().succeeded()
    };
    run();
    for name in ["tea", "other"] {
        let code = seller.sandbox.oauth().consent(name);
        seller.run(&format!("login top --code {code}")).succeeded();
    }
    assert!(run().shows("is written once"));
    assert!(run().shows("note: 0 orders written"));
    let written = fs::read_to_string(seller.path("a.jsonl")).unwrap();
    assert_eq!(ids(&written), sorted(orders));
}

#[test]
fn a_shop_that_fails_stops_no_other_and_the_same_command_resumes_it() {
    for name in ["a.csv", "a.xlsx"] {
        let seller = Seller::new();
        let shops = [0, 1, 2].map(|on| seller.login(MARKETPLACES[on], MARKETPLACES[on].0));
        let mut orders = Vec::new();
        for stored in &shops {
            let times = (0..250).map(|index| hours_ago(4).checked_add(Duration::from_secs(index)));
            orders.extend(times.map(|time| stored.shop.orders().add(time.unwrap())));
        }
        seller.sandbox.on_gateway(Gateway::Top).fault(Fault::Quota);
        seller
            .sandbox
            .on("open.order.cursor.list")
            .after(1)
            .fault(Fault::Quota);
        let line = format!("orders all --from 5h --to 1h --by created --out {name}");

        let ended = seller.run(&line);
        for stored in &shops[..2] {
            ended.failed(1, &format!("error: {} shop {}", stored.platform, stored.id));
        }
        ended.failed(1, "run the same command again");
        let platforms = Sheet::read(&seller.path(name)).texts("Platform");
        assert_eq!(platforms.iter().filter(|own| *own == "douyin").count(), 250);

        seller.sandbox.clear_script();
        let mut without = seller.command(&line);
        for part in ["KEY", "SECRET", "APP_SECRET"] {
            without.env_remove(format!("KAIFANG_KUAISHOU_{part}"));
        }
        without.run().failed(1, "no longer found");

        seller.sandbox.take_received();
        seller.run(&line).succeeded();
        assert_eq!(
            Sheet::read(&seller.path(name)).ids("Order ID"),
            sorted(orders)
        );
        let calls = seller.sandbox.received();
        assert!(calls.iter().all(|call| call.gateway() == Gateway::Kuaishou));
    }
}

#[test]
fn a_platform_that_is_half_set_up_is_named_and_stops_no_other() {
    let seller = Seller::new();
    let order = seller
        .login(MARKETPLACES[2], "tea")
        .shop
        .orders()
        .place(tea(3));
    let ended = seller
        .command("orders all --from 5h")
        .env_remove("KAIFANG_TOP_SECRET")
        .run();
    ended.failed(1, "the top shops: KAIFANG_TOP_SECRET is not set");
    assert_eq!(ids(&ended.stdout), [order]);
    assert!(ended.shows("no credentials are set for ymatou"));
}

#[test]
fn a_bare_token_may_be_replaced_freely_only_until_its_shop_is_begun() {
    let seller = Seller::new();
    seller
        .login(MARKETPLACES[2], "tea")
        .shop
        .orders()
        .place(tea(3));
    let run = |token: &str, flag| {
        let mut command = seller.command(&format!("orders all --from 5h --out a.jsonl{flag}"));
        command.env("KAIFANG_TOP_TOKEN", token).run()
    };
    run("expired", "").failed(1, "the shop of KAIFANG_TOP_TOKEN");
    run(credentials::TOP_TOKEN, "").succeeded();
    let other = seller.sandbox.shop(Gateway::Top, "other").token();
    run(&other, "").failed(1, "pass --same-shop");
    run(&other, " --same-shop").succeeded();
}

#[test]
fn shops_are_read_side_by_side() {
    let seller = Seller::new();
    seller.login_everywhere();
    let (arrived, calls) = mpsc::channel();
    for (platform, gateway) in MARKETPLACES {
        let arrived = arrived.clone();
        seller
            .sandbox
            .on_gateway(gateway)
            .before(move || _ = arrived.send(platform));
    }
    seller
        .sandbox
        .on_any()
        .fault(Fault::Slow(Duration::from_mins(5)));
    let mut command = seller.command("orders all --from 20min");
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    // No call is answered, so shops that were read in turn would give one shop's retries.
    let first_calls = (0..4).map_while(|_| calls.recv_timeout(Duration::from_mins(1)).ok());
    let called: BTreeSet<_> = first_calls.collect();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(called.len(), 4, "{called:?}");
}

#[cfg(unix)]
#[test]
fn a_terminal_gets_a_progress_line() {
    let seller = Seller::new();
    seller.login_everywhere();
    let command = seller.command("orders all --from 1h");
    let shown = crate::process::on_a_terminal(command, std::process::Command::stderr);
    assert!(shown.contains("0 of 4 shops done"), "{shown}");
}

#[test]
fn a_row_that_does_not_fit_stops_its_shop_unless_it_is_set_aside() {
    let seller = Seller::new();
    seller.login(MARKETPLACES[0], "tea");
    let time = hours_ago(3);
    let trade =
        |tid, num| json!({ "tid": tid, "modified": time, "orders": [{ "oid": 9, "num": num }] });
    let trades = json!({ "total_results": 2, "trades": [trade(1, "1"), trade(2, "many")] });
    seller
        .sandbox
        .on("taobao.trades.sold.increment.get")
        .reply(Reply::payload(trades));
    let line = "orders all --from 5h";
    seller.run(line).failed(1, "--set-aside");

    let ended = seller
        .run(&format!("{line} --set-aside odd.jsonl"))
        .succeeded();
    assert!(ended.shows("row 2 cannot be read"), "{ended:#?}");
    assert_eq!(ids(&ended.stdout), [1]);
    let aside = rows(&fs::read_to_string(seller.path("odd.jsonl")).unwrap());
    assert_eq!(
        (aside.len(), &aside[0]["orders"]["order"][0]["num"]),
        (1, &json!("many"))
    );
}

#[test]
fn a_gap_stops_an_export_unless_it_is_accepted() {
    let seller = Seller::new();
    let stored = seller.login(MARKETPLACES[0], "tea");
    let time = Timestamp::from_unix_millis(hours_ago(3).unix_millis() / 1_000 * 1_000).unwrap();
    for _ in 0..3 {
        stored.shop.orders().add(time);
    }
    seller
        .sandbox
        .on("taobao.trades.sold.increment.get")
        .fault(Fault::MissingRows(1));
    // A longer range would be narrowed first, with waits at each step.
    let (to, id) = (time.checked_add(Duration::from_secs(1)).unwrap(), stored.id);
    let line = format!("orders top --from {time} --to {to} --by changed --shop {id}");
    // Each run waits for the missing row, so they wait together.
    thread::scope(|scope| {
        scope.spawn(|| seller.run(&line).failed(1, "--accept-gaps"));
        let ended = seller.run(&format!("{line} --accept-gaps")).succeeded();
        assert!(ended.shows("went past a gap"), "{ended:#?}");
        assert_eq!(ended.stdout.lines().count(), 2);
    });
}
