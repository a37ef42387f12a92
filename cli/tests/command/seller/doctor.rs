//! `kaifang doctor`.

use std::net::TcpListener;

use kaifang_sandbox::{Gateway, Reply, Sandbox, credentials};
use serde_json::json;

use super::{MARKETPLACES, Seller, hours_ago};
use crate::process::{Ended, Run, against, kaifang};

/// The report has these failures and no others, and the last has this remedy.
#[track_caller]
fn assert_fails(ended: &Ended, checks: &[&str], remedy: &str) {
    ended.failed(1, "checks that failed");
    let lines: Vec<_> = ended.stdout.lines().map(str::trim).collect();
    let failures = lines
        .windows(2)
        .filter_map(|pair| Some((pair[0].strip_prefix("FAIL  ")?, pair[1])));
    let (found, remedies): (Vec<_>, Vec<_>) = failures.unzip();
    let found: Vec<_> = found
        .iter()
        .filter_map(|line| line.split("  ").next())
        .collect();
    assert_eq!(found, checks, "{}", ended.stdout);
    assert!(remedies.iter().all(|line| line.starts_with("remedy: ")));
    assert!(
        remedies.last().unwrap().contains(remedy),
        "{}",
        ended.stdout
    );
}

#[test]
fn a_sound_setup_passes_with_a_few_reads_and_a_report_that_can_be_shared() {
    let (sandbox, home) = (
        Sandbox::start_blocking().unwrap(),
        tempfile::tempdir().unwrap(),
    );
    let mut doctor = against(&sandbox, ["doctor"]);
    doctor.env("XDG_DATA_HOME", home.path()).envs([
        ("KAIFANG_QIMEN_KEY", credentials::QIMEN_KEY),
        ("KAIFANG_QIMEN_SECRET", credentials::QIMEN_SECRET),
        ("KAIFANG_QIMEN_CUSTOMER_ID", credentials::QIMEN_CUSTOMER_ID),
    ]);
    let ended = doctor.run().succeeded();
    for platform in [
        "top",
        "kuaishou",
        "zhangzhongyun",
        "ymatou",
        "douyin",
        "pinduoduo",
        "jd",
        "qimen",
    ] {
        assert!(
            ended
                .stdout
                .contains(&format!("\n{platform}\n  ok    network")),
            "{}",
            ended.stdout
        );
    }
    assert!(ended.shows("recent rows read") && !ended.shows("qimen-cloud"));
    for (name, value) in doctor.get_envs() {
        let (name, value) = (
            name.to_str().unwrap(),
            value.unwrap_or_default().to_str().unwrap(),
        );
        let is_secret = name.ends_with("SECRET") || name.ends_with("TOKEN");
        assert!(
            !is_secret || value.is_empty() || !ended.shows(value),
            "{name}"
        );
    }

    let calls = sandbox.received();
    for call in &calls {
        let platform = format!("{:?}", call.gateway()).to_lowercase();
        let declared = kaifang_apis::declared(&platform, call.method());
        assert!(
            declared.is_some_and(kaifang::Endpoint::is_idempotent),
            "{}",
            call.method()
        );
        let to_the_same = calls
            .iter()
            .filter(|other| other.gateway() == call.gateway());
        assert!(to_the_same.count() <= 12, "{platform}");
    }
    assert_eq!(std::fs::read_dir(&home).unwrap().count(), 0);
}

#[test]
fn each_fault_of_an_app_is_named_with_its_remedy() {
    let seller = Seller::new();
    let closed = format!(
        "http://{}",
        TcpListener::bind("127.0.0.1:0")
            .unwrap()
            .local_addr()
            .unwrap()
    );
    for stored in seller.login_everywhere() {
        let variable = |part| format!("KAIFANG_{}_{part}", stored.platform.to_uppercase());
        let with = |name: &str, value: &str| {
            let mut doctor = seller.command(&format!("doctor {}", stored.platform));
            doctor
                .env(variable("TOKEN"), stored.shop.token())
                .env(name, value)
                .run()
        };
        let secret = variable("SECRET");
        let wrong = with(&secret, "a-wrong-secret");
        assert_fails(&wrong, &["key and secret"], &secret);
        assert!(!wrong.shows("a-wrong-secret"));
        assert_fails(
            &with(&variable("KEY"), "1234"),
            &["key and secret"],
            &variable("KEY"),
        );
        assert_fails(&with(&secret, ""), &["credentials"], "set the variable");
        assert_fails(
            &with(&variable("TOKEN"), "expired"),
            &["token"],
            &variable("TOKEN"),
        );
        assert_fails(
            &with("KAIFANG_BASE_URL", &closed),
            &["network"],
            "HTTPS_PROXY",
        );
    }
    seller
        .sandbox
        .on_gateway(Gateway::Douyin)
        .reply(Reply::raw(200, [], "<html>Sign in</html>"));
    assert_fails(&seller.run("doctor douyin"), &["network"], "HTTPS_PROXY");
    seller.sandbox.skew_clock(-3_600);
    let late = seller.run("doctor top");
    assert_fails(&late, &["clock"], "NTP");
    assert!(late.shows("seconds ahead of"));
}

#[test]
fn an_app_without_a_shop_is_checked_as_far_as_it_can_be() {
    let seller = Seller::new();
    assert_fails(&seller.run("doctor top"), &["token"], "kaifang login top");
    let wrong = seller
        .command("doctor top")
        .env("KAIFANG_TOP_SECRET", "wrong")
        .run();
    assert_fails(&wrong, &["token", "key and secret"], "KAIFANG_TOP_SECRET");
    let nothing = kaifang(["doctor"])
        .env("XDG_DATA_HOME", seller.home.path())
        .run();
    assert_fails(&nothing, &["credentials"], "KAIFANG_<PLATFORM>_KEY");
}

#[test]
fn a_store_that_does_not_open_or_has_another_key_is_named() {
    let seller = Seller::new();
    let [key, other] = ["12", "34"].map(|byte| byte.repeat(32));
    seller.login(MARKETPLACES[0], "tea");
    let with = |line, key| seller.command(line).env("KAIFANG_STORE_KEY", key).run();
    with("shops --encrypt", &key).succeeded();
    with("doctor top", &key).succeeded();
    let wrong = with("doctor top", &other);
    assert_fails(&wrong, &["stored shops"], "KAIFANG_STORE_KEY");
    assert!(!wrong.shows(&other));

    let mut typo = seller.command("doctor top --store tokns.db");
    let typo = typo.env("KAIFANG_TOP_TOKEN", credentials::TOP_TOKEN).run();
    assert_fails(&typo, &["store"], "--store");
    assert!(typo.shows("recent rows read"));
}

#[test]
fn each_shops_token_and_permissions_are_checked() {
    let seller = Seller::new();
    let oauth = seller.sandbox.oauth();
    let [good, revoked] = ["good", "revoked"].map(|name| seller.login(MARKETPLACES[1], name));
    oauth.revoke("revoked");
    let ended = seller.run("doctor kuaishou");
    assert_fails(&ended, &["token"], "kaifang login kuaishou");
    let (_, about_it) = ended
        .stdout
        .split_once(&format!("shop {}", revoked.id))
        .unwrap();
    assert!(about_it.contains("FAIL"));

    let only_good = format!("doctor kuaishou --shop {}", good.id);
    seller.run(&only_good).succeeded();
    oauth.set_scopes("good", ["merchant_order", "merchant_logistics"]);
    assert_fails(
        &seller.run(&only_good),
        &["refunds", "stock"],
        "merchant_item",
    );
}

#[test]
fn the_default_consent_has_every_scope_that_the_command_uses() {
    let seller = Seller::new();
    let consent = seller.run("login kuaishou").succeeded().json();
    let (_, query) = consent["url"].as_str().unwrap().split_once('?').unwrap();
    let mut query = form_urlencoded::parse(query.as_bytes());
    let (_, scopes) = query.find(|(name, _)| name == "scope").unwrap();
    seller.sandbox.oauth().set_scopes("tea", scopes.split(','));
    let id = seller.login(MARKETPLACES[1], "tea").id;
    seller.run("doctor kuaishou").succeeded();
    seller
        .run(&format!("refunds kuaishou --from 1d --shop {id}"))
        .succeeded();
}

#[test]
fn misfits_and_unknown_statuses_are_reported_without_the_buyers_data() {
    let seller = Seller::new();
    seller.login(MARKETPLACES[0], "tea");
    let created = hours_ago(3);
    let trades = json!({ "total_results": 2, "trades": [
        { "tid": 1, "created": created, "status": "WAIT_FOR_THE_MOON", "receiver_name": "张三丰" },
        { "tid": 2, "created": created, "status": "TRADE_FINISHED", "payment": "tel 13800138000" },
    ] });
    seller
        .sandbox
        .on("taobao.trades.sold.get")
        .reply(Reply::payload(trades));
    let ended = seller.run("doctor top");
    assert_fails(&ended, &["orders", "orders"], "send this report");
    assert!(ended.shows("payment") && ended.shows("the status WAIT_FOR_THE_MOON is not known"));
    assert!(!ended.shows("张三丰") && !ended.shows("13800138000"));
}
