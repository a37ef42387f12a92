//! Each command on Douyin.

use std::fs;

use kaifang_sandbox::credentials::{DEMO_CODE, DOUYIN_KEY, DOUYIN_SECRET, DOUYIN_TOKEN, SHOP};
use kaifang_sandbox::{Sandbox, seed};
use md5::{Digest, Md5};
use serde_json::Value;

use crate::process::{Ended, Run, against, kaifang};

fn run(sandbox: &Sandbox, arguments: &[&str]) -> Ended {
    let mut command = against(sandbox, arguments.iter().copied());
    command.env_remove("KAIFANG_DOUYIN_SERVICE_ID").envs([
        ("KAIFANG_DOUYIN_KEY", DOUYIN_KEY),
        ("KAIFANG_DOUYIN_SECRET", DOUYIN_SECRET),
        ("KAIFANG_DOUYIN_TOKEN", DOUYIN_TOKEN),
    ]);
    command.run()
}

fn explain(secret: &str, query: &str, body: &str) -> Ended {
    let url = format!("https://openapi-fxg.jinritemai.com/a/b?{query}");
    kaifang(["explain", "douyin", &url, "--body", body])
        .env("KAIFANG_DOUYIN_SECRET", secret)
        .run()
}

#[test]
fn a_call_prints_its_payload_and_a_dry_run_no_credential() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let order = format!("shop_order_id={}", seed::ORDER);
    let ended = run(
        &sandbox,
        &[
            "call",
            "抖店",
            "order.orderDetail",
            &order,
            "--sign-method",
            "md5",
        ],
    );
    assert_eq!(
        ended.succeeded().json()["shop_order_detail"]["pay_amount"],
        12_500
    );

    let refresh = [
        "call",
        "douyin",
        "token.refresh",
        "refresh_token=kept-out-of-sight",
        "--dry-run",
    ];
    let ended = run(&sandbox, &refresh).succeeded();
    for credential in [DOUYIN_SECRET, DOUYIN_TOKEN, "kept-out-of-sight"] {
        assert!(!ended.shows(credential), "{ended:#?}");
    }
}

#[test]
fn a_shop_is_stored_by_a_code_or_by_its_id_and_consent_needs_the_listing() {
    let (sandbox, folder) = (
        Sandbox::start_blocking().unwrap(),
        tempfile::tempdir().unwrap(),
    );
    let store = folder.path().join("tokens.db");
    let with_store = |arguments: &[&str]| {
        let arguments = [arguments, &["--store", store.to_str().unwrap()]].concat();
        run(&sandbox, &arguments).succeeded().json()
    };
    assert_eq!(
        with_store(&["login", "douyin", "--code", DEMO_CODE])["shop"],
        SHOP
    );
    assert_eq!(
        with_store(&["login", "douyin", "--shop", "4400123"])["shop"],
        "4400123"
    );
    let shop = with_store(&["call", "douyin", "shop.reputation", "--shop", "4400123"]);
    assert_eq!(shop["shop_id"], 4_400_123);

    run(&sandbox, &["login", "douyin"]).failed(2, "KAIFANG_DOUYIN_SERVICE_ID is not set");
    let mut login = kaifang(["login", "douyin"]);
    login
        .envs(["KEY", "SECRET", "SERVICE_ID"].map(|name| (format!("KAIFANG_DOUYIN_{name}"), "77")));
    let consent = login.run().succeeded().json();
    let page = "https://fuwu.jinritemai.com/authorize?service_id=77&state=";
    assert_eq!(
        consent["url"],
        page.to_owned() + consent["state"].as_str().unwrap()
    );
}

#[test]
fn logging_in_by_id_revives_a_grant_that_has_just_died() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let store = folder.path().join("tokens.db");
    let shop = ["--shop", "4400123", "--store", store.to_str().unwrap()];
    let on_shop = |arguments: &[&str]| run(&sandbox, &[arguments, &shop].concat());
    let (login, call) = (["login", "douyin"], ["call", "douyin", "shop.reputation"]);

    on_shop(&login).succeeded();
    sandbox.oauth().revoke("4400123");
    on_shop(&call).failed(1, "consent again");
    on_shop(&login).succeeded();
    on_shop(&call).succeeded();
}

#[test]
fn orders_and_refunds_are_exported_with_dates_and_yuan() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let range = [7 * 24, 0].map(|hours: i64| {
        let at = kaifang::Timestamp::now().unix_millis() - hours * 3_600_000 - 600_000;
        kaifang::Timestamp::from_unix_millis(at)
            .unwrap()
            .to_string()
    });
    for (list, rows) in [("orders", 6), ("refunds", 1)] {
        let export = |format| {
            let arguments = [
                list, "douyin", "--from", &range[0], "--to", &range[1], "--format", format, "--by",
                "changed",
            ];
            run(&sandbox, &arguments).succeeded().stdout
        };
        assert_eq!(export("jsonl").lines().count(), rows);
        let sheet = export("csv");
        assert!(
            sheet.contains("125.00") && !sheet.contains("1970-"),
            "{sheet}"
        );
    }
}

#[test]
fn explain_finds_every_vector_right_whatever_the_order_of_its_body() {
    let cases: Value =
        serde_json::from_str(include_str!("../../../tests/cases/douyin.json")).unwrap();
    for case in cases["signatures"].as_array().unwrap() {
        let input = |name: &str| case["input"][name].as_str().unwrap();
        let query = ["app_key", "method", "sign_method", "timestamp"];
        let query = query
            .map(|name| format!("{name}={}", input(name)))
            .join("&");
        // The token is not signed, so a masked one is no hindrance.
        let sign = case["result"]["sign"].as_str().unwrap();
        let query = format!("{query}&v=2&access_token=***&sign={sign}");
        explain(input("secret"), &query, input("params")).succeeded();
    }
}

#[test]
fn explain_names_douyins_own_mistakes() {
    const SECRET: &str = "made-up-secret-0123";
    for (body, before, signed_json, expected) in [
        (
            r#"{"b":1,"a":2}"#,
            "",
            r#"{"b":1,"a":2}"#,
            Some("json-as-sent"),
        ),
        (r#"{"a": 1.50}"#, "", r#"{"a": 1.50}"#, Some("json-as-sent")),
        (
            r#"{"a":"\u8336"}"#,
            "",
            r#"{"a":"\u8336"}"#,
            Some("json-as-sent"),
        ),
        (r#"{"a":"\u003c"}"#, "", r#"{"a":"\u003c"}"#, None),
        (r#"{"a":"\u003c"}"#, "", r#"{"a":"<"}"#, None),
        (r#"{"a":"<"}"#, "", r#"{"a":"\u003c"}"#, None),
        ("{}", "access_tokent0ken", "{}", Some("extra-parameters")),
    ] {
        let text = format!(
            "{SECRET}{before}app_key7methoda.bparam_json{signed_json}timestamp1795138200v2{SECRET}"
        );
        let sign = hex::encode(Md5::digest(text));
        let query =
            "app_key=7&method=a.b&timestamp=1795138200&v=2&sign_method=md5&access_token=t0ken";
        let report = explain(SECRET, &format!("{query}&sign={sign}"), body).json();
        let causes = report["mistakes"].as_array().unwrap().iter();
        let causes: Vec<_> = causes
            .map(|finding| finding["cause"].as_str().unwrap())
            .collect();
        assert_eq!(causes, Vec::from_iter(expected), "{body}");
    }
}

#[test]
fn a_saved_reply_gives_fen_and_times_from_seconds() {
    let folder = tempfile::tempdir().unwrap();
    let (saved, out) = (folder.path().join("detail.json"), folder.path().join("out"));
    let data = r#"{"pay_amount":1990,"create_time":1795138200}"#;
    fs::write(
        &saved,
        format!(r#"{{"code":10000,"msg":"success","log_id":"1","data":{data}}}"#),
    )
    .unwrap();
    let ended = kaifang(["generate"])
        .arg(&saved)
        .arg("--out")
        .arg(&out)
        .run();
    assert!(ended.succeeded().shows("a reply from douyin"));
    let source = fs::read_to_string(out.join("detail.rs")).unwrap();
    let line = |name| source.lines().find(|line| line.contains(name)).unwrap();
    assert!(
        line("pay_amount:").contains("Fen") && line("create_time:").contains("Timestamp"),
        "{source}"
    );
}
