//! Each command on JD.

use std::fs;

use kaifang::Timestamp;
use kaifang_sandbox::credentials::{DEMO_CODE, JD_SECRET, JD_TOKEN, SHOP};
use kaifang_sandbox::{Fault, Gateway, OrderStatus, Sandbox, seed};
use serde_json::Value;

use crate::process::{Ended, Run, against, kaifang};

fn run(sandbox: &Sandbox, arguments: &[&str]) -> Ended {
    against(sandbox, arguments.iter().copied()).run()
}

fn cases() -> Value {
    serde_json::from_str(include_str!("../../../tests/cases/jd.json")).unwrap()
}

#[test]
fn a_call_fails_on_a_failure_inside_a_success_and_a_dry_run_shows_no_secret() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let get = |id: u64, flag: &[&str]| {
        let id = format!("order_id:={id}");
        let call = [
            "call",
            "京东",
            "jingdong.pop.order.get",
            &id,
            "optional_fields=actualPay",
        ];
        run(&sandbox, &[&call, flag].concat())
    };
    let reply = get(seed::ORDER, &[]).succeeded().json();
    assert_eq!(reply["orderDetailInfo"]["orderInfo"]["actualPay"], "125.00");
    get(1, &[]).failed(1, "订单不存在");
    let ended = get(1, &["--dry-run"]).succeeded();
    assert!(
        !ended.shows(JD_SECRET) && !ended.shows(JD_TOKEN),
        "{ended:#?}"
    );
}

#[test]
fn a_login_whose_shop_cannot_be_named_keeps_its_tokens() {
    let (sandbox, folder) = (
        Sandbox::start_blocking().unwrap(),
        tempfile::tempdir().unwrap(),
    );
    let store = folder.path().join("tokens.db");
    let store = ["--store", store.to_str().unwrap()];
    let with_store = |arguments: &[&str]| run(&sandbox, &[arguments, &store].concat());
    sandbox
        .on("jingdong.vender.shop.query")
        .once()
        .fault(Fault::Quota);
    let ended = with_store(&["login", "jd", "--code", DEMO_CODE]);
    assert!(
        ended.shows("unnamed-") && ended.shows("kaifang shops --renew"),
        "{ended:#?}"
    );
    assert!(with_store(&["shops", "jd"]).succeeded().shows("unnamed-"));

    with_store(&["shops", "jd", "--renew"]).succeeded();
    let shops = with_store(&["shops", "jd"]).succeeded();
    assert!(shops.shows(SHOP) && !shops.shows("unnamed-"), "{shops:#?}");
}

#[test]
fn an_export_has_both_lists_of_refunds_and_no_time_that_is_not_set() {
    let (sandbox, folder) = (
        Sandbox::start_blocking().unwrap(),
        tempfile::tempdir().unwrap(),
    );
    let ago = |hours: u64| {
        Timestamp::now()
            .checked_sub(std::time::Duration::from_secs(hours * 3_600))
            .unwrap()
    };
    let (orders, at) = (sandbox.orders(Gateway::Jd), ago(3));
    let delivered = orders.add(at);
    orders.set_status(delivered, OrderStatus::Finished, at);
    sandbox.refunds(Gateway::Jd).add(delivered, at);

    let export = |what: &str| {
        let (out, from) = (
            folder.path().join(format!("{what}.csv")),
            ago(40).to_string(),
        );
        run(
            &sandbox,
            &[what, "jd", "--from", &from, "--out", out.to_str().unwrap()],
        )
        .succeeded();
        fs::read_to_string(out).unwrap()
    };
    let refunds = export("refunds");
    let [header, cancellation, service] = refunds.lines().collect::<Vec<_>>()[..3] else {
        panic!()
    };
    assert!(
        header.contains("applyRefundSum") && header.contains("serviceId"),
        "{refunds}"
    );
    assert!(
        cancellation.contains("不想要了") && service.contains(&delivered.to_string()),
        "{refunds}"
    );
    assert!(cancellation.contains(",125.00,"), "{refunds}");
    let orders = export("orders");
    assert!(
        orders.contains("WAIT_SELLER_STOCK_OUT") && !orders.contains("0001-01-01"),
        "{orders}"
    );
}

#[test]
fn an_order_is_shipped_stock_is_set_and_doctor_names_a_missing_permission() {
    let (sandbox, home) = (
        Sandbox::start_blocking().unwrap(),
        tempfile::tempdir().unwrap(),
    );
    let run = |line: &str| {
        against(&sandbox, line.split(' '))
            .env("XDG_DATA_HOME", home.path())
            .run()
    };
    run(&format!(
        "ship jd {} --carrier 顺丰 --number SF1",
        seed::ORDER
    ))
    .succeeded();
    let order = sandbox.orders(Gateway::Jd).get(seed::ORDER).unwrap();
    assert_eq!(order.tracking_number(), Some("SF1"));
    run(&format!("stock jd {} 7", seed::OUTER_SKU)).succeeded();
    assert_eq!(sandbox.stock(Gateway::Jd, seed::SKU), Some(7));

    assert!(run("doctor jd").succeeded().shows("recent rows read"));
    let outside = kaifang_sandbox::Reply::error(73, "请入驻云鼎后调用");
    sandbox.on("jingdong.pop.order.search").reply(outside);
    let ended = run("doctor jd");
    assert!(ended.shows("云鼎") && !ended.shows(JD_SECRET), "{ended:#?}");
}

#[test]
fn every_vector_is_explained_as_right() {
    let cases = cases();
    let vectors = cases["signatures"].as_array().unwrap();
    assert_eq!(vectors.len(), 8);
    for vector in vectors {
        let mut query = form_urlencoded::Serializer::new(String::new());
        for (name, value) in vector["params"].as_object().unwrap() {
            query.append_pair(name, value.as_str().unwrap());
        }
        let query = query
            .append_pair("sign", vector["sign"].as_str().unwrap())
            .finish();
        let mut command = kaifang([
            "explain",
            "jd",
            &format!("https://api.jd.com/routerjson?{query}"),
        ]);
        command.env(
            "KAIFANG_JD_KEY",
            vector["params"]["app_key"].as_str().unwrap(),
        );
        command.env("KAIFANG_JD_SECRET", vector["secret"].as_str().unwrap());
        command.run().succeeded();
    }
}

#[test]
fn a_saved_reply_is_known_as_jds() {
    let folder = tempfile::tempdir().unwrap();
    let (saved, out) = (folder.path().join("saved.json"), folder.path().join("out"));
    for case in cases()["replies"].as_array().unwrap() {
        if case.get("value").is_some() && !case["method"].as_str().unwrap().starts_with('/') {
            fs::write(&saved, case["body"].as_str().unwrap()).unwrap();
            let ended = kaifang(["generate"])
                .arg(&saved)
                .arg("--out")
                .arg(&out)
                .run();
            assert!(ended.succeeded().shows("a reply from jd"), "{case}");
        }
    }
}
