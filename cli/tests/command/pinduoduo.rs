//! Each command on Pinduoduo.

use std::fs;

use kaifang_sandbox::credentials::{
    DEMO_CODE, PINDUODUO_KEY, PINDUODUO_SECRET, PINDUODUO_TOKEN, SHOP,
};
use kaifang_sandbox::{Sandbox, seed};
use serde_json::Value;

use crate::process::{Ended, Run, against, kaifang};

fn run(sandbox: &Sandbox, arguments: &[&str]) -> Ended {
    let mut command = against(sandbox, arguments.iter().copied());
    command.envs([
        ("KAIFANG_PINDUODUO_KEY", PINDUODUO_KEY),
        ("KAIFANG_PINDUODUO_SECRET", PINDUODUO_SECRET),
        ("KAIFANG_PINDUODUO_TOKEN", PINDUODUO_TOKEN),
    ]);
    command.run()
}

#[test]
fn a_call_fails_on_a_refusal_inside_a_success_and_says_when_to_ask_for_the_whole_reply() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let (goods, sku) = (
        format!("goods_id={}", seed::ITEM),
        format!("sku_id={}", seed::SKU),
    );
    let stock = |quantity| {
        run(
            &sandbox,
            &[
                "call",
                "pdd",
                "pdd.goods.quantity.update",
                &goods,
                &sku,
                quantity,
            ],
        )
    };
    stock("quantity=5").succeeded();
    stock("quantity=-5").failed(1, "is_success");

    let order = format!("order_sn={}", seed::REFUNDED_ORDER);
    let refund = ["call", "pinduoduo", "pdd.refund.information.get", &order];
    assert_eq!(
        run(&sandbox, &refund).succeeded().json()["refund_amount"],
        12_500
    );
    let bare = kaifang_sandbox::Reply::raw(200, [], r#"{"count":1,"request_id":"r"}"#);
    sandbox.on("pdd.a.get").reply(bare);
    let unknown = ["call", "pdd", "pdd.a.get", "--whole-reply"];
    run(&sandbox, &unknown[..3]).failed(1, "--whole-reply");
    assert_eq!(run(&sandbox, &unknown).succeeded().json()["count"], 1);

    let ended = run(
        &sandbox,
        &["call", "拼多多", "pdd.mall.info.get", "--dry-run"],
    )
    .succeeded();
    assert!(
        !ended.shows(PINDUODUO_SECRET) && !ended.shows(PINDUODUO_TOKEN),
        "{ended:#?}"
    );
}

#[test]
fn a_stored_shops_orders_and_refunds_are_exported() {
    let (sandbox, folder) = (
        Sandbox::start_blocking().unwrap(),
        tempfile::tempdir().unwrap(),
    );
    let store = folder.path().join("tokens.db");
    let with_store = |arguments: &[&str]| {
        let arguments = [arguments, &["--store", store.to_str().unwrap()]].concat();
        run(&sandbox, &arguments).succeeded()
    };
    assert_eq!(
        with_store(&["login", "pinduoduo", "--code", DEMO_CODE]).json()["shop"],
        SHOP
    );

    let [from, to] = [31, 0].map(|hours: i64| {
        let at = kaifang::Timestamp::now().unix_millis() - hours * 3_600_000 - 600_000;
        kaifang::Timestamp::from_unix_millis(at)
            .unwrap()
            .to_string()
    });
    for (list, rows) in [("orders", 5), ("refunds", 1)] {
        let export = |format| {
            with_store(&[
                list,
                "pinduoduo",
                "--from",
                &from,
                "--by=changed",
                "--to",
                &to,
                "--format",
                format,
                "--shop",
                SHOP,
            ])
            .stdout
        };
        assert_eq!(export("jsonl").lines().count(), rows);
        assert!(export("csv").contains("125.00"));
    }
}

fn cases() -> Value {
    serde_json::from_str(include_str!("../../../tests/cases/pinduoduo.json")).unwrap()
}

#[test]
fn explain_finds_every_vector_right_and_a_timestamp_in_milliseconds_wrong() {
    let explain = |body: &Value| {
        let url = "https://gw-api.pinduoduo.com/api/router";
        kaifang(["explain", "pinduoduo", url, "--body", &body.to_string()])
            .env("KAIFANG_PINDUODUO_SECRET", "testSecret")
            .run()
    };
    let mut body = Value::Null;
    for vector in cases()["signatures"].as_array().unwrap() {
        body = vector["params"].clone();
        body["sign"] = vector["sign"].clone();
        assert_eq!(
            explain(&body).succeeded().json()["signed_text"]
                .as_str()
                .map(|text| text.contains("testSecret")),
            Some(false)
        );
    }
    body["timestamp"] = "1795138200000".into();
    assert_eq!(
        explain(&body).json()["warnings"][0]["cause"],
        "timestamp-unit"
    );
}

#[test]
fn a_saved_reply_is_told_from_tops_and_its_seconds_are_times() {
    let folder = tempfile::tempdir().unwrap();
    let generate = |body: &str| {
        let (saved, out) = (folder.path().join("saved.json"), folder.path().join("out"));
        fs::write(&saved, body).unwrap();
        let ended = kaifang(["generate"])
            .arg(&saved)
            .arg("--out")
            .arg(&out)
            .run();
        (
            ended.succeeded(),
            fs::read_to_string(out.join("saved.rs")).unwrap(),
        )
    };
    for case in cases()["replies"].as_array().unwrap() {
        if case.get("value").is_some() && case.get("whole_reply").is_none() {
            let (ended, source) = generate(case["body"].as_str().unwrap());
            assert!(ended.shows("a reply from pinduoduo"), "{ended:#?}");
            let time = source.lines().find(|line| line.contains("created_at:"));
            assert!(
                time.is_none_or(|line| line.contains("Timestamp")),
                "{source}"
            );
        }
    }
    let top = r#"{"logistics_online_send_response":{"shipping":{"is_success":true},"request_id":"16mzu2a5zs3xk"}}"#;
    assert!(generate(top).0.shows("a reply from top"));
}
