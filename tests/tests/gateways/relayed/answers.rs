//! What a receiver answers.

use std::collections::BTreeMap;

use kaifang::top::spi::Answers;
use kaifang::{ErrorKind, Timestamp};
use kaifang_apis::qimen::inbound::{FoundOrder, OrdersAnswer};

use super::cases::STAMP;

#[test]
fn each_form_has_its_own_members_and_all_go_under_200() {
    let at = BTreeMap::from([("at", STAMP.parse::<Timestamp>().unwrap())]);
    let orders = OrdersAnswer::new([FoundOrder::new("A"), FoundOrder::new("B")]);
    for (answer, body) in [
        (Answers::FLAG.success(), r#"{"flag":"success"}"#),
        (
            Answers::FLAG.refusal(),
            r#"{"flag":"failure","sub_code":"sign-check-failure","sub_message":"Illegal request"}"#,
        ),
        (
            Answers::SUCCESS.refusal(),
            r#"{"success":false,"errorCode":"sign-check-failure","errorMsg":"Illegal request"}"#,
        ),
        (
            Answers::SUCCESS.inside("result").success_with(&at).unwrap(),
            r#"{"result":{"success":true,"at":"2026-12-23 10:00:00"}}"#,
        ),
        (
            Answers::FLAG.xml().inside("result").success(),
            "<result><flag>success</flag></result>",
        ),
        (
            Answers::FLAG.inside("result-2").success(),
            r#"{"result-2":{"flag":"success"}}"#,
        ),
        (
            Answers::WAREHOUSE.failure("E1", "</message>\0&"),
            "<response><flag>failure</flag><code>E1</code><message>&lt;/message&gt; &amp;</message></response>",
        ),
        (
            Answers::WAREHOUSE.success_with(&orders).unwrap(),
            "<response><flag>success</flag><code>0</code><message>success</message><orderLines>\
             <orderLine><deliveryOrderCode>A</deliveryOrderCode></orderLine>\
             <orderLine><deliveryOrderCode>B</deliveryOrderCode></orderLine></orderLines></response>",
        ),
    ] {
        assert_eq!(str::from_utf8(answer.body()).unwrap(), body);
        let media_type = if body.starts_with('<') {
            "text/xml"
        } else {
            "application/json"
        };
        assert_eq!(
            answer.headers()["content-type"],
            format!("{media_type};charset=utf-8")
        );
        assert_eq!(answer.status(), 200);
    }
}

#[test]
fn a_payload_that_has_no_fields_to_write_is_refused() {
    let list = Answers::FLAG.success_with(&[1]);
    let name = Answers::WAREHOUSE.success_with(&BTreeMap::from([("a b", 1)]));
    assert_eq!(
        [list, name].map(|answer| answer.unwrap_err().kind()),
        [ErrorKind::InvalidRequest; 2]
    );
}

#[test]
fn a_root_that_xml_cannot_hold_is_named_under_a_500() {
    let answer = Answers::WAREHOUSE.inside("my root").success();
    assert_eq!(answer.status(), 500);
    assert!(str::from_utf8(answer.body()).unwrap().contains("my root"));
}
