use kaifang_sandbox::{Sandbox, credentials};
use tempfile::{TempDir, tempdir};

use crate::process::{Ended, Run, against};

const ORDER: &str = "call kuaishou open.order.detail oid:=7104300007405429233 --verb get";

/// Runs with no token in the environment, and with `home` as the working and data folder.
fn run(sandbox: &Sandbox, home: &TempDir, line: &str) -> Ended {
    let mut command = against(sandbox, line.split(' '));
    command
        .env_remove("KAIFANG_TOP_TOKEN")
        .env_remove("KAIFANG_KUAISHOU_TOKEN");
    command
        .env("XDG_DATA_HOME", home.path())
        .current_dir(home)
        .run()
}

#[test]
fn without_a_code_it_prints_the_consent_url() {
    let (sandbox, home) = (Sandbox::start_blocking().unwrap(), tempdir().unwrap());
    let rows = [
        (
            "login top",
            "https://oauth.taobao.com/authorize?client_id=34567890",
        ),
        (
            "login kuaishou --scope merchant_item",
            "&scope=merchant_item&",
        ),
        ("login kuaishou", "%2Cmerchant_order%2Cmerchant_refund%2C"),
        (
            "login top --redirect-uri https://a.cn/b?c=d",
            "=https%3A%2F%2Fa.cn%2Fb%3Fc%3Dd&",
        ),
    ];
    for (line, part) in rows {
        let consent = run(&sandbox, &home, line).succeeded().json();
        let (url, state) = (
            consent["url"].as_str().unwrap(),
            consent["state"].as_str().unwrap(),
        );
        assert!(
            url.contains(part) && url.contains(&format!("state={state}")),
            "{url}"
        );
    }
}

#[test]
fn a_code_gives_an_id_that_later_calls_use() {
    let (sandbox, home) = (Sandbox::start_blocking().unwrap(), tempdir().unwrap());
    let rows = [
        ("top", "call top taobao.user.seller.get fields=nick", ""),
        ("kuaishou", ORDER, " --store tokens.db"),
    ];
    for (platform, call, store) in rows {
        let code = sandbox.oauth().consent("shop-7");
        let login = run(
            &sandbox,
            &home,
            &format!("login {platform} --code {code}{store}"),
        );
        assert_eq!(login.json()["shop"], "shop-7");

        run(&sandbox, &home, &format!("{call} --shop shop-7{store}")).succeeded();
        let received = sandbox.take_received().pop().unwrap();
        assert_eq!(received.shop(), Some("shop-7"));
        let dry = run(
            &sandbox,
            &home,
            &format!("{call} --shop shop-7 --dry-run{store}"),
        )
        .succeeded();
        let token = received.token().unwrap();
        assert!(!login.shows(token) && !dry.shows(token));
        run(&sandbox, &home, &format!("{call} --shop shop-8{store}")).failed(1, "shop-8");
    }
    assert!(
        home.path().join("kaifang/store.db").exists() && home.path().join("tokens.db").exists()
    );
}

#[test]
fn a_token_refreshed_by_one_run_serves_the_next() {
    let (sandbox, home) = (Sandbox::start_blocking().unwrap(), tempdir().unwrap());
    let code = sandbox.oauth().consent("shop-7");
    run(&sandbox, &home, &format!("login kuaishou --code {code}")).succeeded();
    sandbox.oauth().expire("shop-7");

    let call = format!("{ORDER} --shop shop-7");
    let mut unable = against(&sandbox, call.split(' '));
    unable
        .env("XDG_DATA_HOME", home.path())
        .env_remove("KAIFANG_KUAISHOU_APP_SECRET");
    unable.run().failed(2, "KAIFANG_KUAISHOU_APP_SECRET");
    for _ in 0..2 {
        run(&sandbox, &home, &call).succeeded();
    }
    assert_eq!(sandbox.oauth().refreshes("shop-7"), 1);
}

#[test]
fn an_auth_code_is_stored_under_a_chosen_id() {
    let (sandbox, home) = (Sandbox::start_blocking().unwrap(), tempdir().unwrap());
    run(&sandbox, &home, "login ymatou --shop mine").succeeded();
    let line = "call ymatou ymatou.order.detail.get order_id:=7104300007405429233 --shop mine";
    let mut call = against(&sandbox, line.split(' '));
    call.env("XDG_DATA_HOME", home.path())
        .env_remove("KAIFANG_YMATOU_TOKEN")
        .run()
        .succeeded();
    assert_eq!(
        sandbox.received()[0].token(),
        Some(credentials::YMATOU_TOKEN)
    );
}

#[test]
fn a_code_is_not_spent_when_its_tokens_could_not_be_kept() {
    let (sandbox, home) = (Sandbox::start_blocking().unwrap(), tempdir().unwrap());
    std::fs::write(home.path().join("notes.txt"), "not a store").unwrap();
    run(&sandbox, &home, "login top --code c --store notes.txt").failed(1, "notes.txt");
    run(&sandbox, &home, "login zhangzhongyun --code c").failed(2, "no tokens");
    let mut login = against(&sandbox, ["login", "kuaishou", "--code", "c"]);
    login
        .env_remove("KAIFANG_KUAISHOU_APP_SECRET")
        .run()
        .failed(2, "KAIFANG_KUAISHOU_APP_SECRET");
    assert!(sandbox.received().is_empty());
}

#[test]
fn the_next_step_mentions_the_store() {
    let (sandbox, home) = (Sandbox::start_blocking().unwrap(), tempdir().unwrap());
    let ended = run(&sandbox, &home, "login top --store tokens.db").succeeded();
    assert!(
        ended.shows("--code CODE` with the same store"),
        "{ended:#?}"
    );
}

#[test]
fn wrong_usage_sends_and_stores_nothing() {
    let (sandbox, home) = (Sandbox::start_blocking().unwrap(), tempdir().unwrap());
    let rows = [
        ("login top --scope a", "--scope does not apply to top"),
        ("login kuaishou --scope=", "--scope"),
        ("login top --code=", "the value of `code`"),
        (
            "login top --code /callback?code=c&state=s",
            "the value of `code`",
        ),
        ("login ymatou --shop a", "auth_code in KAIFANG_YMATOU_TOKEN"),
    ];
    for (line, message) in rows {
        against(&sandbox, line.split(' '))
            .env("XDG_DATA_HOME", home.path())
            .env_remove("KAIFANG_YMATOU_TOKEN")
            .run()
            .failed(2, message);
    }
    assert!(sandbox.received().is_empty() && !home.path().join("kaifang").exists());
}
