//! `kaifang call` with input as people type it, and with failures inside a success.

use std::{io::Write, process::Command};

use kaifang_sandbox::{Reply, Sandbox, credentials};
use serde_json::json;

use crate::process::{Run, against};

fn answering(payload: &str) -> Sandbox {
    let sandbox = Sandbox::start_blocking().unwrap();
    sandbox.on_any().reply(Reply::payload(payload));
    sandbox
}

fn call(sandbox: &Sandbox, line: &str) -> Command {
    against(sandbox, ["call"].into_iter().chain(line.split(' ')))
}

#[test]
fn platforms_go_by_their_declared_aliases() {
    let sandbox = answering("{}");
    for (alias, name) in [
        ("淘宝", "Top"),
        ("ks", "Kuaishou"),
        ("天猫", "Top"),
        ("快手", "Kuaishou"),
        ("洋码头", "Ymatou"),
        ("掌中云", "Zhangzhongyun"),
    ] {
        let method = if name == "Zhangzhongyun" {
            "/partners/a"
        } else {
            "open.a"
        };
        call(&sandbox, &format!("{alias} {method}"))
            .run()
            .succeeded();
        assert_eq!(format!("{:?}", sandbox.take_received()[0].gateway()), name);
    }
}

#[test]
fn a_full_width_sign_after_a_name_is_taken_and_one_in_a_value_is_kept() {
    let sandbox = answering("{}");
    let line = "kuaishou open.a a＝1＝2 b：＝3 c:＝4 d=e＝5 --verb＝post";
    call(&sandbox, line).run().succeeded();
    assert_eq!(
        *sandbox.received()[0].params(),
        json!({"a": "1＝2", "b": 3, "c": 4, "d": "e＝5"})
    );
}

#[test]
fn odd_commas_in_fields_and_what_pasting_leaves_around_ids_are_mended() {
    let sandbox = answering("{}");
    for (name, typed, sent) in [
        ("fields", "tid，payment", "tid,payment"),
        ("fields", "tid、payment，", "tid,payment"),
        ("fields", "tid, payment", "tid,payment"),
        ("tid", "7104300007405429248\t", "7104300007405429248"),
        ("tids", "710430001\t，710430002\t", "710430001,710430002"),
        ("memo", "1，2 ", "1，2 "),
        ("memo", "好，谢谢 ", "好，谢谢 "),
    ] {
        for (line, sent) in [("top a.b", sent), ("top a.b --verbatim", typed)] {
            let mut command = call(&sandbox, line);
            let ended = command.arg(format!("{name}={typed}")).run().succeeded();
            assert_eq!(ended.stderr, "");
            assert_eq!(sandbox.take_received()[0].field(name), Some(sent));
        }
    }
    let ended = call(&sandbox, "top a.b fields=tid,orders.oid memo=好，谢谢").run();
    assert_eq!(ended.succeeded().stderr, "");
}

#[test]
fn params_are_read_from_standard_input_and_no_encoding_is_guessed() {
    let sandbox = answering("{}");
    let with = |flags: &str, bytes: &[u8]| {
        let (reader, mut writer) = std::io::pipe().unwrap();
        writer.write_all(bytes).unwrap();
        drop(writer);
        let line = format!("top a.b --params - b=2{flags}");
        call(&sandbox, &line).stdin(reader).run()
    };
    let with_input = |bytes: &[u8]| with("", bytes);
    let marked = "\u{feff}{\"a\":\"短袖\",\"b\":1}\r\n".as_bytes();
    let gbk = b"{\"a\":\"\xB6\xCC\xD0\xE4\"}";
    for (flags, bytes, text) in [
        ("", marked, "短袖"),
        (" --encoding gbk", marked, "短袖"),
        (" --encoding GBK", gbk, "短袖"),
        ("", r#"{"a":"Lʼoréal"}"#.as_bytes(), "Lʼoréal"),
    ] {
        with(flags, bytes).succeeded();
        let received = &sandbox.take_received()[0];
        assert_eq!(
            ["a", "b"].map(|name| received.field(name)),
            [Some(text), Some("2")]
        );
    }
    with_input(gbk).failed(1, "column 7: this is not valid UTF-8; save the file as UTF-8, or name its encoding with --encoding");
    with(" --encoding klingon", gbk).failed(2, "try gbk");
    for (text, cause) in [
        ("{\n\"a\"}", "standard input, line 2"),
        ("", "it is empty"),
        ("{\"a\":1,\n}", "no comma after the last item"),
        ("{\n// 备注\n}", "no comments"),
        ("```json\n{}\n```", "remove the ```"),
        ("{\"a\":NaN}", "no such number"),
        ("{“a”:1}", "straight double quotes"),
        ("{\"a\"：1}", "not the ASCII one"),
    ] {
        with_input(text.as_bytes()).failed(1, cause);
    }
}

#[test]
fn an_id_that_a_spreadsheet_has_rounded_is_refused() {
    let sandbox = answering("{}");
    let run = |argument: &str| call(&sandbox, &format!("top a.b {argument}")).run();
    for (argument, named) in [
        ("tid=5.20842E+18", "`tid` has 5.20842E+18"),
        ("tid:=7.1043e18", "`tid` has 7.1043e18"),
        ("tids=1,1.23457E+11", "`tids` has 1.23457E+11"),
        (r#"a:=[{"oid":7E+18}]"#, "`oid` has 7E+18"),
        ("tid=7104300007405429000.0", "7104300007405429000.0"),
        ("--shop 5.20842E+18", "`--shop` has 5.20842E+18"),
    ] {
        run(argument).failed(2, named);
    }
    assert!(sandbox.received().is_empty());
    for argument in [
        "tid=7104300007405429233",
        "time=1795138200000",
        "rate=1.5E+3",
        "colour=7e18",
        "mass=5.9E+24 --verbatim",
    ] {
        assert_eq!(run(argument).succeeded().stderr, "");
    }
    assert!(
        run("tid=7104300007405420000")
            .succeeded()
            .shows("whose zeros")
    );
}

#[test]
fn a_failure_inside_a_success_is_named_and_its_payload_printed() {
    for (line, payload, named) in [
        (
            "top a.b",
            r#"{"is_success":false}"#,
            "`is_success` is false",
        ),
        (
            "top a.b",
            r#"{"result":{"success":false,"error_msg":"运单号不符合规则"}}"#,
            "运单号不符合规则",
        ),
        (
            "top cainiao.waybill.ii.cancel",
            r#"{"cancel_result":false}"#,
            "`cancel_result` is false",
        ),
        (
            r#"ymatou ymatou.sku.stock.update sku_stocks:=[{"outer_sku_id":"A"},{"outer_sku_id":"B"}]"#,
            r#"{"results":[{"outer_sku_id":"A","success":true},{"outer_sku_id":"B","success":false,"msg":"商品不存在"}]}"#,
            "1 of 2 rows failed: B (商品不存在)",
        ),
        (
            "ymatou ymatou.order.accept order_ids:=[7,8]",
            r#"{"results":[{"order_id":7,"exec_success":true}]}"#,
            "1 of 2 rows got no answer: 8; it may have taken effect",
        ),
        (
            "douyin order.batchDecrypt",
            r#"{"decrypt_infos":[],"custom_err":{"err_code":300008,"err_msg":"额度不足"}}"#,
            "额度不足 (code 300008",
        ),
        (
            "pinduoduo pdd.open.decrypt.batch",
            r#"{"data_decrypt_list":[{"error_code":11001,"decrypted_data":"x"}]}"#,
            "#1 (11001)",
        ),
    ] {
        let ended = call(&answering(payload), line).run();
        ended.failed(1, named);
        assert!(ended.json().is_object());
    }
}

#[test]
fn a_whole_success_passes_and_so_does_a_flag_that_is_said_to_be_an_answer() {
    for (line, payload) in [
        ("top a.b", r#"{"result":{"success":true},"has_next":false}"#),
        ("top a.b --flag-is-answer", r#"{"is_success":false}"#),
        (
            "ymatou ymatou.order.accept order_ids:=[7]",
            r#"{"results":[{"order_id":7,"exec_success":true}]}"#,
        ),
        (
            "pinduoduo pdd.open.decrypt.batch",
            r#"{"data_decrypt_list":[{"decrypted_data":"x"}]}"#,
        ),
    ] {
        let ended = call(&answering(payload), line).run();
        assert_eq!(ended.succeeded().stderr, "");
    }
}

#[test]
fn a_warehouses_list_of_items_is_a_failure_only_where_it_means_one() {
    let sandbox = answering(r#"{"items":{"item":{"itemCode":"A","message":"条码重复"}}}"#);
    let run = |method| {
        let mut command = call(&sandbox, &format!("qimen {method}"));
        let app = [
            ("KAIFANG_QIMEN_KEY", credentials::QIMEN_KEY),
            ("KAIFANG_QIMEN_SECRET", credentials::QIMEN_SECRET),
            ("KAIFANG_QIMEN_CUSTOMER_ID", credentials::QIMEN_CUSTOMER_ID),
        ];
        command.envs(app).run()
    };
    run("items.synchronize").failed(1, "A (条码重复)");
    run("taobao.qimen.inventory.query").succeeded();
}

#[test]
fn an_empty_value_is_refused_unless_it_is_to_be_left_out_or_sent() {
    let sandbox = answering("{}");
    call(&sandbox, "top a.b memo=")
        .run()
        .failed(2, "--empty omit");
    for (word, sent) in [("omit", None), ("send", Some(""))] {
        call(&sandbox, &format!("top a.b memo= --empty {word}"))
            .run()
            .succeeded();
        assert_eq!(sandbox.take_received()[0].field("memo"), sent);
    }
}

#[test]
fn the_librarys_warnings_go_to_standard_error() {
    let sandbox = answering("{}");
    sandbox.skew_clock(3_600);
    let ended = call(&sandbox, "top a.b").run().succeeded();
    assert!(
        ended
            .stderr
            .starts_with("warning: this machine's clock differs"),
        "{ended:#?}"
    );
    assert!(ended.json().is_object());
}
