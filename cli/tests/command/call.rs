use std::fs;

use kaifang_sandbox::{Fault, Gateway, Received, Reply, Sandbox, credentials, seed};
use serde_json::json;

use crate::process::{Ended, Run, against};

const ITEM: &str = "top taobao.item.seller.get fields=price num_iid=11223344";

fn call(sandbox: &Sandbox, line: &str) -> Ended {
    against(sandbox, ["call"]).args(line.split(' ')).run()
}

#[test]
fn a_payload_is_printed_with_every_digit_on_every_platform() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let payload = r#"{"a":"买家","paid":12345678901234567.80,"tid":9999999999999999999"#;
    sandbox
        .on_any()
        .reply(Reply::payload(format!("{payload}}}")));
    for line in [
        "top a.b",
        "kuaishou open.a",
        "zhangzhongyun /partners/a",
        "ymatou a.b",
    ] {
        let ended = call(&sandbox, line).succeeded();
        assert!(ended.stdout.starts_with(payload), "{ended:#?}");
        assert_eq!(ended.stderr, "");
    }
}

#[test]
fn protocol_flags_reach_the_gateway() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let rows = [
        ("--sign-method md5", "sign_method", "md5"),
        ("--sign-method hmac", "sign_method", "hmac"),
        ("--format xml", "format", "xml"),
        ("--format simplified", "simplify", "true"),
    ];
    for (flag, field, value) in rows {
        let ended = call(&sandbox, &format!("{ITEM} {flag}")).succeeded();
        assert_eq!(ended.json()["item"]["price"], "125.00");
        assert_eq!(sandbox.take_received()[0].field(field), Some(value));
    }
    let line = format!("kuaishou open.order.detail oid:={} --verb GET", seed::ORDER);
    let ended = call(&sandbox, &format!("{line} --sign-method MD5 --whole-reply")).succeeded();
    assert_eq!(ended.json()["result"], 1);
    let received = &sandbox.received()[0];
    assert_eq!(
        (received.verb(), received.field("signMethod")),
        ("GET", Some("MD5"))
    );
}

#[test]
fn arguments_are_sent_as_written() {
    let sandbox = Sandbox::start_blocking().unwrap();
    sandbox.on_any().reply(Reply::payload("{}"));
    let arguments = r#"to=a@b.cn:=1 id=007 ids:=[9999999999999999999,1.10] o:={"z":0.10,"a":true}"#;
    call(&sandbox, &format!("ymatou a.b {arguments}")).succeeded();
    call(&sandbox, &format!("top a.b {arguments}")).succeeded();

    let received = sandbox.received();
    assert_eq!(
        received[0].field("biz_content").unwrap(),
        r#"{"to":"a@b.cn:=1","id":"007","ids":[9999999999999999999,1.10],"o":{"z":0.10,"a":true}}"#
    );
    let flat = json!({
        "to": "a@b.cn:=1",
        "id": "007",
        "ids": "9999999999999999999,1.10",
        "o": r#"{"z":0.10,"a":true}"#,
    });
    assert_eq!(*received[1].params(), flat);
}

#[test]
fn a_file_gives_parameters_that_arguments_can_replace() {
    let (sandbox, folder) = (
        Sandbox::start_blocking().unwrap(),
        tempfile::tempdir().unwrap(),
    );
    sandbox.on_any().reply(Reply::payload("{}"));
    let in_gbk = b"{\"q\":\"\xC5\xAE\xD7\xB0\",\r\n\"price\":12345678901234567.80,\"page\":1}";
    fs::write(folder.path().join("p.json"), in_gbk).unwrap();
    fs::write(folder.path().join("主图.png"), b"\x89PNG\r\n").unwrap();
    let line = [
        "call",
        "top",
        "a.b",
        "page=2",
        "img@主图.png",
        "--params",
        "p.json",
        "--encoding=gbk",
    ];
    against(&sandbox, line)
        .current_dir(&folder)
        .run()
        .succeeded();

    let received = &sandbox.received()[0];
    let sent = json!({ "q": "女装", "price": "12345678901234567.80", "page": "2" });
    assert_eq!(*received.params(), sent);
    let file = received.file("img").unwrap();
    assert_eq!(
        (file.name(), file.bytes()),
        ("主图.png", &b"\x89PNG\r\n"[..])
    );

    for (broken, message) in [
        ("{\n\"a\":1,}", "line 2, column 7"),
        ("[]", "expected an object"),
    ] {
        fs::write(folder.path().join("p.json"), broken).unwrap();
        against(&sandbox, line)
            .current_dir(&folder)
            .run()
            .failed(1, message);
    }
}

#[test]
fn a_success_without_data_points_to_the_whole_reply() {
    let sandbox = Sandbox::start_blocking().unwrap();
    sandbox.on_any().reply(Reply::payload("null"));
    let ended = call(&sandbox, "kuaishou open.a").succeeded();
    assert_eq!(ended.stdout, "null\n");
    assert!(ended.stderr.contains("--whole-reply"));
}

#[test]
fn a_write_takes_effect() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let stocks = json!([{ "outer_sku_id": seed::OUTER_SKU, "stock_num": 7 }]);
    call(
        &sandbox,
        &format!("ymatou ymatou.sku.stock.update sku_stocks:={stocks}"),
    )
    .succeeded();
    assert_eq!(sandbox.stock(Gateway::Ymatou, seed::SKU), Some(7));
}

#[test]
fn only_an_idempotent_call_is_sent_again() {
    let sandbox = Sandbox::start_blocking().unwrap();
    sandbox.on_any().times(2).fault(Fault::DropAfter);
    sandbox
        .on_any()
        .reply(kaifang_sandbox::Reply::payload("{}"));
    let ended = call(&sandbox, "top taobao.a.get");
    ended.failed(1, "taobao.a.get");
    assert!(!ended.shows(credentials::TOP_TOKEN));
    assert_eq!(sandbox.take_received().len(), 1);
    call(&sandbox, "top taobao.a.get --idempotent").succeeded();
    assert_eq!(sandbox.received().len(), 2);
}

#[test]
fn a_refusal_exits_with_1_and_prints_no_result() {
    let ended = call(
        &Sandbox::start_blocking().unwrap(),
        "top taobao.no.such.method",
    );
    ended.failed(1, "Invalid method");
    assert_eq!(ended.stdout, "");
}

#[test]
fn the_wrong_verb_points_to_its_flag() {
    let sandbox = Sandbox::start_blocking().unwrap();
    call(&sandbox, "kuaishou open.order.detail oid:=1 --verb post").failed(1, "--verb");
}

#[test]
fn a_call_is_accepted_from_another_zone_with_no_time_zone_database() {
    let (sandbox, empty) = (
        Sandbox::start_blocking().unwrap(),
        tempfile::tempdir().unwrap(),
    );
    for line in [
        ITEM,
        "kuaishou open.user.seller.get --verb get",
        "zhangzhongyun /partners/channel/channels/list",
        "ymatou ymatou.logistics.companies.get",
    ] {
        against(&sandbox, ["call"])
            .args(line.split(' '))
            .env("TZ", "America/New_York")
            .env("TZDIR", empty.path())
            .run()
            .succeeded();
        // A second request would mean that the first timestamp was refused, and then corrected.
        assert_eq!(sandbox.take_received().len(), 1, "{line}");
    }
}

#[test]
fn a_dry_run_masks_a_secret_that_the_request_encodes() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let mut command = against(&sandbox, ["call", "top", "a.b", "x=zq+z/==", "--dry-run"]);
    let ended = command.env("KAIFANG_TOP_SECRET", "zq+z/==").run();
    assert_eq!(ended.succeeded().json()["body"], "x=<secret>");
}

#[test]
fn a_dry_run_shows_the_signed_text_and_no_credential() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let upload = format!("top a.b img@{}/Cargo.toml", env!("CARGO_MANIFEST_DIR"));
    let rows = [
        ("top a.b --sign-method md5", "<secret>app_key"),
        (&upload, "q短袖+session<token>"),
        ("kuaishou open.a", "&version=1&signSecret=<secret>"),
        (
            "zhangzhongyun /partners/a",
            "<secret>key=sandboxZhangzhongyunKey&q=短袖+",
        ),
        (
            "ymatou a.b",
            r#"auth_code=<token>&biz_content={"q":"短袖+"}"#,
        ),
    ];
    for (line, signed) in rows {
        let ended = call(&sandbox, &format!("{line} q=短袖+ --dry-run")).succeeded();
        assert!(
            ended.json()["signed_text"]
                .as_str()
                .unwrap()
                .contains(signed),
            "{ended:#?}"
        );
        let hidden = [
            credentials::TOP_SECRET,
            credentials::TOP_TOKEN,
            credentials::KUAISHOU_SECRET,
            credentials::KUAISHOU_TOKEN,
            credentials::ZHANGZHONGYUN_SECRET,
            credentials::YMATOU_SECRET,
            credentials::YMATOU_TOKEN,
        ];
        assert!(
            !hidden.iter().any(|credential| ended.shows(credential)),
            "{ended:#?}"
        );
    }
    for (platform, variable) in [
        ("top", "KAIFANG_TOP_TOKEN"),
        ("ymatou", "KAIFANG_YMATOU_TOKEN"),
    ] {
        let mut command = against(&sandbox, ["call", platform, "a.b", "--dry-run"]);
        assert!(!command.env(variable, "zq+z").run().succeeded().shows("zq"));
    }
    assert!(sandbox.received().is_empty());
}

#[test]
fn wrong_usage_sends_nothing() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let rows = [
        ("top a.b fields", "name=text"),
        ("top a.b =1", "no name"),
        ("top a.b a:={", "line 1, column 2"),
        ("top a.b a=1 a=2", "`a` is given twice"),
        ("top a.b --verb get", "--verb does not apply to top"),
        ("kuaishou open.a --sign-method hmac", "does not apply"),
        ("ymatou a.b --format xml", "does not apply"),
        ("top a.b --base-url nonsense", "URL"),
        ("top a.b --dry-run --base-url=", "--base-url is empty"),
        ("top a.b --store sqlite://a.db", "path"),
        ("top a.b --shop=", "--shop"),
        ("top a.b img@", "path"),
        ("top a.b session=abc", "the client sets"),
        ("top a/b --dry-run", "joined by dots"),
        ("zhangzhongyun partners/a", "is a path"),
    ];
    for (line, message) in rows {
        call(&sandbox, line).failed(2, message);
    }
    assert!(sandbox.received().is_empty());
}

#[test]
fn a_missing_credential_names_its_variable() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let rows = [
        (ITEM, "KAIFANG_TOP_KEY"),
        (ITEM, "KAIFANG_TOP_TOKEN"),
        ("kuaishou open.a", "KAIFANG_KUAISHOU_TOKEN"),
        ("zhangzhongyun /partners/a", "KAIFANG_ZHANGZHONGYUN_SECRET"),
    ];
    for (line, variable) in rows {
        let mut command = against(&sandbox, ["call"]);
        command
            .args(line.split(' '))
            .env_remove(variable)
            .run()
            .failed(2, variable);
    }
}

#[test]
fn a_ready_made_read_has_its_own_verb_and_is_retried() {
    let sandbox = Sandbox::start_blocking().unwrap();
    sandbox.on_any().once().fault(Fault::StatusAfter(502));
    let line = format!("kuaishou open.order.detail oid:={}", seed::ORDER);
    call(&sandbox, &line).succeeded();
    let received = sandbox.received();
    assert_eq!(
        received.iter().map(Received::verb).collect::<Vec<_>>(),
        ["GET"; 2]
    );
}
