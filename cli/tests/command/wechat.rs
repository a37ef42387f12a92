//! Each command on WeChat Shop, with only the app id and secret.

use kaifang_sandbox::credentials::{WECHAT_KEY, WECHAT_SECRET};
use kaifang_sandbox::{Gateway, Sandbox, seed};

use crate::process::{Ended, Run, against};

fn run_with(secret: &str, sandbox: &Sandbox, line: &str) -> Ended {
    let mut command = against(sandbox, line.split(' '));
    command.envs([
        ("KAIFANG_WECHAT_KEY", WECHAT_KEY),
        ("KAIFANG_WECHAT_SECRET", secret),
    ]);
    let ended = command.run();
    assert!(
        !ended.shows(secret) && !ended.shows("sandboxAccess"),
        "{ended:#?}"
    );
    ended
}

fn run(sandbox: &Sandbox, line: &str) -> Ended {
    run_with(WECHAT_SECRET, sandbox, line)
}

#[test]
fn a_call_gets_its_own_token_and_a_dry_run_sends_nothing() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let call = format!(
        "call 微信小店 /channels/ec/order/get order_id={}",
        seed::ORDER
    );
    let shown = run(&sandbox, &format!("{call} --dry-run"))
        .succeeded()
        .json();
    assert_eq!(
        shown["body"],
        format!(r#"{{"order_id":"{}"}}"#, seed::ORDER)
    );
    assert!(shown["signed_text"].is_null() && sandbox.received().is_empty());

    assert_eq!(
        run(&sandbox, &call).succeeded().json()["order"]["status"],
        20
    );
    run(&sandbox, "call wechat /channels/ec/basics/info/get").succeeded();
    run_with("mistyped", &sandbox, &call).failed(1, "40125");
    run(&sandbox, "login wechat").failed(2, "needs no login");
}

#[test]
fn orders_and_refunds_are_exported() {
    let sandbox = Sandbox::start_blocking().unwrap();
    for (list, rows) in [("orders", 5), ("refunds", 1)] {
        let export = |format| {
            run(
                &sandbox,
                &format!("{list} wechat --from 31h --format {format}"),
            )
            .succeeded()
            .stdout
        };
        assert_eq!(export("jsonl").lines().count(), rows);
        assert!(export("csv").contains(&seed::REFUNDED_ORDER.to_string()));
    }
}

#[test]
fn the_shop_is_shipped_from_restocked_and_exported_once_among_all() {
    let (sandbox, folder) = (
        Sandbox::start_blocking().unwrap(),
        tempfile::tempdir().unwrap(),
    );
    let store = folder.path().join("tokens.db");
    let with_store =
        |line: &str| run(&sandbox, &format!("{line} --store {}", store.display())).succeeded();
    with_store(&format!("login wechat --shop {WECHAT_KEY}"));
    with_store(&format!(
        "ship wechat {} --carrier 中通 --number 7800123",
        seed::ORDER + 2
    ));
    with_store(&format!("stock wechat {} 7", seed::OUTER_SKU));
    assert_eq!(
        sandbox
            .orders(Gateway::Wechat)
            .get(seed::ORDER + 2)
            .unwrap()
            .tracking_number(),
        Some("7800123")
    );
    assert_eq!(sandbox.stock(Gateway::Wechat, seed::SKU), Some(7));

    let rows = with_store("orders all --from 90min --format jsonl").stdout;
    assert_eq!(
        rows.lines().filter(|row| row.contains(WECHAT_KEY)).count(),
        1,
        "{rows}"
    );
}

#[test]
fn doctor_passes_a_sound_shop_and_names_a_wrong_secret() {
    let sandbox = Sandbox::start_blocking().unwrap();
    assert!(
        run(&sandbox, "doctor wechat")
            .succeeded()
            .shows("recent rows read")
    );
    assert!(run_with("mistyped", &sandbox, "doctor wechat").shows("set KAIFANG_WECHAT_SECRET"));
}
