//! Inputs shaped like those that integrators recorded on Qimen and Douyin, and others of their kinds.

use kaifang::{Client, Endpoint, Error, ErrorKind, Platform, Qimen, Request, Value};
use kaifang_apis::qimen::inbound::EntryConfirmation;
use kaifang_apis::qimen::item::{FailedItem, ItemsSynchronize};
use kaifang_sandbox::credentials::DOUYIN_TOKEN;
use kaifang_sandbox::{Reply, Sandbox};
use kaifang_tests::clients::{builder, douyin};
use serde::Deserialize;
use serde::de::DeserializeOwned;

/// A member of the case of this name, as text.
fn case(name: &str, member: &str) -> String {
    let file: Value = serde_json::from_str(include_str!("../../cases/reports.json")).unwrap();
    let mut cases = file["cases"].as_array().unwrap().iter();
    let value = &cases.find(|case| case["name"] == name).unwrap()[member];
    value.as_str().map_or(value.to_string(), str::to_owned)
}

fn qimen() -> Qimen {
    Qimen::new("key", "secret", "c1")
}

fn decode<T: DeserializeOwned>(xml: &str) -> Result<T, String> {
    let decoded = qimen().encoding().decode(xml.as_bytes());
    decoded.map_err(|error| error.to_string())
}

fn refusal(endpoint: &Endpoint, reply: &str) -> Error {
    let client = Client::builder(qimen()).build().unwrap();
    client
        .open::<()>(endpoint, &http::Response::new(reply))
        .unwrap_err()
}

#[test]
fn a_confirmation_with_a_repeated_element_or_a_remark_in_its_list_is_read() {
    for name in ["qimen-element-twice", "qimen-remark-in-list"] {
        let call = super::relayed::received(&case(name, "body"));
        let lines = call.decode::<EntryConfirmation>().unwrap().order_lines;
        assert_eq!(lines.len(), 1, "{name}");
        assert_eq!(serde_json::to_value(&lines[0]).unwrap()["actualQty"], 2);
    }
}

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
struct Line {
    code: Option<String>,
    qty: Option<u32>,
    spare: u32,
    remark: Option<String>,
    sn: Vec<String>,
}

#[test]
fn copies_of_a_scalar_that_agree_count_as_one() {
    let read = |members: &str| decode::<Line>(&format!("<line>{members}</line>"));
    for (members, qty) in [
        ("<qty>2</qty><qty>2</qty>", Some(2)),
        ("<qty>2</qty><code>A</code><qty>2</qty>", Some(2)),
        ("<qty/><qty>2</qty><qty/>", Some(2)),
        (
            "<qty/><qty/><spare/><spare/><code>A</code><code>A</code>",
            None,
        ),
    ] {
        assert_eq!(read(members).unwrap().qty, qty, "{members}");
    }
    for members in [
        "<qty>2</qty><qty>3</qty>",
        "<code>A</code><qty/><code>B</code>",
    ] {
        assert!(
            read(members).unwrap_err().contains("different content"),
            "{members}"
        );
    }
    assert_eq!(read("<sn>1</sn><sn>1</sn>").unwrap().sn, ["1", "1"]);
}

#[test]
fn notes_anywhere_in_a_list_are_not_its_items() {
    #[derive(Deserialize)]
    struct Order {
        lines: Vec<Line>,
    }

    let (a, b) = ("<line><code>A</code></line>", "<line><code>B</code></line>");
    let (remark, props) = ("<remark>x</remark>", "<extendProps><k>v</k></extendProps>");
    for (content, codes) in [
        (vec![a, remark], "A"),
        (vec![props, a, b, remark], "AB"),
        (vec![a, remark, b, props], "AB"),
        (vec![remark], ""),
        (vec![remark, props], ""),
    ] {
        let xml = format!("<order><lines>{}</lines></order>", content.concat());
        let lines = decode::<Order>(&xml).unwrap().lines;
        let read: String = lines.into_iter().map(|line| line.code.unwrap()).collect();
        assert_eq!(read, codes, "{xml}");

        let xml = xml
            .replace("line>", "orderLine>")
            .replace("lines>", "orderLines>");
        let order = "<entryOrder><entryOrderCode>E</entryOrderCode></entryOrder>";
        let xml = xml
            .replace("<order>", &format!("<order>{order}"))
            .replace("code>", "itemCode>");
        assert_eq!(
            decode::<EntryConfirmation>(&xml).unwrap().order_lines.len(),
            codes.len(),
            "{xml}"
        );
    }
    // Here the element is the item itself, and the remark its own.
    let own = decode::<Order>("<order><lines><code>A</code><remark>x</remark></lines></order>");
    assert_eq!(own.unwrap().lines[0].remark.as_deref(), Some("x"));
}

#[test]
fn the_failed_rows_of_a_refused_batch_are_named() {
    let reply = case("qimen-batch-failure-rows", "reply");
    for reply in [
        reply.clone(),
        reply.replace("</items>", "<remark>x</remark></items>"),
    ] {
        let error = refusal(&ItemsSynchronize::ENDPOINT, &reply);
        assert_eq!(
            error.message(),
            "some failed; 1 row failed: B (bad bar code)"
        );
        let failed: Vec<FailedItem> = error.batch().unwrap().failed().unwrap();
        assert_eq!(failed[0].item_code.as_deref(), Some("B"));
    }
}

#[test]
fn the_gateways_refusals_on_qimen_mean_what_they_do_on_top() {
    let create = Endpoint::new("deliveryorder.create");
    assert!(refusal(&create, &case("qimen-unknown-gateway-code", "reply")).outcome_unknown());

    let reply = case("qimen-sub-code-in-message", "reply");
    for (words, kind, sub_code, is_unknown) in [
        (
            "isp.http-read-timeout",
            ErrorKind::Unavailable,
            Some("isp.http-read-timeout"),
            true,
        ),
        (
            "isv.no-owner | 货主不存在",
            ErrorKind::Rejected,
            Some("isv.no-owner"),
            false,
        ),
        ("SKU 1.5", ErrorKind::Unavailable, None, true),
    ] {
        let error = refusal(&create, &reply.replace("isp.http-read-timeout", words));
        assert_eq!(
            (error.kind(), error.sub_code(), error.outcome_unknown()),
            (kind, sub_code, is_unknown)
        );
    }
}

#[test]
fn a_warehouse_that_speaks_of_its_own_fault_may_have_run_the_call() {
    for (words, is_unknown) in [("系统异常，请联系管理员", true), ("商品不存在", false)]
    {
        let reply = format!(
            "<response><flag>failure</flag><code>1</code><message>{words}</message></response>"
        );
        assert_eq!(
            refusal(&Endpoint::new("a.b"), &reply).outcome_unknown(),
            is_unknown
        );
    }
}

#[tokio::test]
async fn a_fault_that_douyin_files_as_a_business_failure_is_retried_only_for_a_read() {
    let on_ship = case("douyin-internal-fault-on-ship", "reply");
    let on_list = case("douyin-unknown-fault-on-list", "reply");
    let write = || Endpoint::new("order.logisticsAdd");
    for (endpoint, reply, kind, calls) in [
        (write(), on_ship.clone(), ErrorKind::Unavailable, 1),
        (
            write(),
            on_ship.replace("系统内部错误", "服务异常"),
            ErrorKind::Unavailable,
            1,
        ),
        (
            write(),
            on_ship.replace("系统内部错误", "订单已超时关闭"),
            ErrorKind::Rejected,
            1,
        ),
        (
            Endpoint::new("afterSale.List").idempotent(),
            on_list,
            ErrorKind::Unavailable,
            3,
        ),
    ] {
        let sandbox = Sandbox::start().await.unwrap();
        sandbox.on_any().reply(Reply::raw(200, [], reply.clone()));
        let app = builder(douyin(), &sandbox).max_attempts(3).build().unwrap();
        let error = app
            .with_token(DOUYIN_TOKEN)
            .untyped(endpoint)
            .call()
            .await
            .unwrap_err();
        assert_eq!(
            (error.kind(), sandbox.received().len()),
            (kind, calls),
            "{reply}"
        );
        assert_eq!(error.outcome_unknown(), kind == ErrorKind::Unavailable);
    }
}

#[test]
fn a_refusal_without_rows_has_no_payload() {
    let reply = case("qimen-unknown-gateway-code", "reply");
    let error = refusal(&ItemsSynchronize::ENDPOINT, &reply);
    assert!(error.batch().is_none() && error.payload::<Value>().unwrap().is_none());
}
