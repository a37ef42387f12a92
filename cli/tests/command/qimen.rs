//! The commands on the two gateways that relay a call to another firm.

use std::fs;

use kaifang_sandbox::{Sandbox, credentials, seed};
use serde_json::json;

use crate::process::{Ended, Run, against, kaifang};

fn call(sandbox: &Sandbox, arguments: &[&str]) -> Ended {
    let mut command = against(sandbox, ["call"]);
    command.args(arguments).envs([
        ("KAIFANG_QIMEN_KEY", credentials::QIMEN_KEY),
        ("KAIFANG_QIMEN_SECRET", credentials::QIMEN_SECRET),
        ("KAIFANG_QIMEN_CUSTOMER_ID", credentials::QIMEN_CUSTOMER_ID),
        (
            "KAIFANG_QIMEN_TARGET_APP_KEY",
            credentials::QIMEN_TARGET_APP_KEY,
        ),
    ]);
    command.run()
}

#[test]
fn json_goes_to_the_warehouse_as_xml_and_its_answer_comes_back_as_json() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let list = format!(
        "criteriaList:={}",
        json!({ "criteria": [{ "itemCode": seed::WAREHOUSE_ITEM }] })
    );
    let query = ["qimen", "taobao.qimen.inventory.query", &list, "remark=<a>"];
    let stock = call(&sandbox, &query).succeeded().json();
    assert_eq!(stock["items"]["item"]["quantity"], "100");
    let body = "<request><criteriaList><criteria><itemCode>393992</itemCode></criteria></criteriaList>\
        <remark>&lt;a&gt;</remark></request>";
    assert_eq!(sandbox.take_received()[0].body(), body.as_bytes());

    let shown = call(&sandbox, &[&query[..], &["--dry-run"]].concat())
        .succeeded()
        .json();
    assert!(
        shown["signed_text"]
            .as_str()
            .unwrap()
            .ends_with(&format!("v2.0{body}<secret>"))
    );
    call(&sandbox, &["qimen", "a.b", "a b=1"]).failed(2, "XML cannot hold this name");
    call(
        &sandbox,
        &["qimen", "order.cancel", "warehouseCode=W", "orderCode=1"],
    )
    .failed(1, "UNKNOWN-ORDER");
}

#[test]
fn a_provider_gets_a_form_or_the_body_that_is_named() {
    let sandbox = Sandbox::start_blocking().unwrap();
    for (argument, body) in [
        ("tid=7", "shop=a&tid=7"),
        (r#"body.json:={"tid":"7"}"#, r#"{"tid":"7"}"#),
        (r#"body.xml:={"tid":7}"#, "<request><tid>7</tid></request>"),
    ] {
        let echo = call(
            &sandbox,
            &[
                "qimen-cloud",
                "sandbox.echo",
                "shop=a",
                argument,
                "--testing",
            ],
        );
        assert_eq!(echo.succeeded().json(), json!({ "shop": "a", "tid": "7" }));
        let received = &sandbox.take_received()[0];
        assert_eq!(received.body(), body.as_bytes());
        assert!(received.target().starts_with("/router/qmtest?"));
    }
}

#[test]
fn a_description_is_qimens_if_its_one_parameter_is_the_root() {
    let folder = tempfile::tempdir().unwrap();
    let generate = |method: &str, params| {
        let response = json!([{ "name": "response", "type": "Response", "subParams": [
            { "name": "flag", "type": "String" }, { "name": "orderId", "type": "String" },
        ] }]);
        let description =
            json!({ "name": method, "requestParams": params, "responseParams": response });
        let (file, out) = (folder.path().join("method.json"), folder.path().join("out"));
        fs::write(&file, description.to_string()).unwrap();
        let ended = kaifang(["generate"]).arg(file).arg("--out").arg(&out).run();
        let source = fs::read_to_string(out.join(method.replace('.', "_") + ".rs"));
        (source.unwrap_or_default(), ended)
    };

    let root = json!([{ "name": "request", "type": "Request", "subParams": [
        { "name": "orderLines", "type": "OrderLine[]", "required": true, "subParams": [
            { "name": "snList", "type": "SnList", "subParams": [{ "name": "sn", "type": "String[]" }] },
        ] },
    ] }]);
    let (source, _) = generate("taobao.qimen.stockout.create", root.clone());
    for line in [
        r#"platform = "qimen""#,
        "pub struct StockoutCreate {\n    pub order_lines: OrderLines,",
        "pub order_line: Vec<OrderLine>,",
        "pub sn: Option<Vec<String>>,",
        "pub struct Reply {\n    pub order_id: Option<String>,\n}",
    ] {
        assert!(source.contains(line), "no {line} in {source}");
    }

    let plain = json!([{ "name": "store_id", "type": "Number" }]);
    for (method, params) in [
        ("taobao.qimen.event.produce", &plain),
        ("taobao.other.create", &root),
    ] {
        let (source, _) = generate(method, params.clone());
        assert!(source.contains(r#"platform = "top""#), "{source}");
    }
    let (source, ended) = generate("taobao.qimen.store.delete", plain);
    ended.failed(1, "goes to qimen, but its XML is not described");
    assert_eq!(source, "");
}
