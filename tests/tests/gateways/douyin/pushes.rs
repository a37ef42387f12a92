//! Pushed messages.

use http::{HeaderMap, HeaderName};
use kaifang::douyin::push::{self, Event, Message, Receiver, Refused};
use kaifang::{ErrorKind, Timestamp};
use md5::{Digest, Md5};
use serde_json::{Value, json};

use super::cases::{Case, cases, text};

const KEY: &str = "7000000000000000001";
const SECRET: &str = "made-up-secret-0123";

fn open_with(signature: &str, body: &str) -> Result<Vec<Message>, Refused> {
    let mut headers = HeaderMap::new();
    headers.insert("event-sign", signature.parse().unwrap());
    Receiver::new(KEY, SECRET).unwrap().open(&headers, body)
}

fn sign(body: &str) -> String {
    hex::encode(Md5::digest(format!("{KEY}{body}{SECRET}")))
}

fn open(body: &str) -> Result<Vec<Message>, Refused> {
    open_with(&sign(body), body)
}

fn message(tag: u32, data: &Value) -> Message {
    let body = json!([{ "tag": tag.to_string(), "msg_id": "m", "data": data.to_string() }]);
    open(&body.to_string()).unwrap().remove(0)
}

#[test]
fn every_recorded_push_is_opened_or_refused() {
    let cases = cases().push;
    assert_eq!(cases.len(), 11);
    for Case {
        name,
        input,
        result,
    } in cases
    {
        let headers = input["headers"].as_object().unwrap().iter();
        let headers: HeaderMap = headers
            .map(|(name, value)| (HeaderName::try_from(name), text(value).parse()))
            .map(|(name, value)| (name.unwrap(), value.unwrap()))
            .collect();
        let receiver = Receiver::new(text(&input["app_key"]), text(&input["secret"])).unwrap();
        let opened = receiver.open(&headers, text(&input["body"]));

        assert_eq!(opened.is_ok(), result["accepted"], "{name}: {opened:?}");
        let Ok(messages) = opened else { continue };
        let described = messages.iter().map(|message| {
            assert_ne!(message.event, Event::Other, "{name}");
            assert_eq!(message.shop_id.as_deref(), Some("4400123"), "{name}");
            let data: Value =
                serde_json::from_str(message.data::<kaifang::RawJson>().unwrap().as_str()).unwrap();
            json!({ "tag": message.tag, "msg_id": message.msg_id, "data": data })
        });
        assert_eq!(described.collect::<Value>(), result["messages"], "{name}");
        assert_eq!(*push::acknowledgement().body(), result["answer"], "{name}");
    }
}

#[test]
fn each_tag_is_its_event() {
    let data = json!({ "p_id": 1, "aftersale_id": 2 });
    for (tag, event) in [
        (100, "OrderPlaced("),
        (101, "OrderPaid("),
        (102, "OrderShipped("),
        (103, "OrderCompleted("),
        (104, "OrderTrackingChanged("),
        (105, "OrderReaddressed("),
        (106, "OrderClosed("),
        (108, "OrderPartlyShipped("),
        (109, "OrderRepriced("),
        (113, "OrderRemarked("),
        (200, "RefundRequested("),
        (201, "RefundAgreed("),
        (206, "Refunded("),
        (207, "RefundClosed("),
        (400, "ProductChanged"),
        (999, "Other"),
    ] {
        let read = format!("{:?}", message(tag, &data).event);
        assert!(read.starts_with(event), "{tag}: {read}");
    }
}

#[test]
fn ids_keep_every_digit_and_a_time_may_be_text_or_seconds() {
    let changed: Timestamp = "2026-11-20 09:30".parse().unwrap();
    for update_time in [json!("2026-11-20T09:30:00+08:00"), json!(1_795_138_200)] {
        let ids = [6_920_000_000_000_000_011_u64, 6_920_000_000_000_000_013];
        let data = json!({ "p_id": ids[0], "s_ids": ids, "update_time": update_time });
        let Event::OrderPaid(order) = message(101, &data).event else {
            panic!("{data}");
        };
        assert_eq!(order.order_id, "6920000000000000011");
        assert_eq!(
            order.line_ids,
            ["6920000000000000011", "6920000000000000013"]
        );
        assert_eq!(order.update_time, Some(changed));
    }
}

#[test]
fn an_odd_message_is_handed_on_and_costs_its_neighbours_nothing() {
    let body = json!([
        { "tag": "101", "msg_id": "1", "data": "not JSON" },
        { "tag": "0", "msg_id": "0", "data": "2026-11-20T09:30:00+08:00" },
        { "tag": "101", "msg_id": 2 },
        { "msg_id": "3", "data": "{}" },
        { "tag": "101", "data": r#"{"p_id":4}"# },
    ]);
    let messages = open(&body.to_string()).unwrap();
    let seen = messages
        .iter()
        .map(|message| (message.msg_id.as_deref(), message.event == Event::Other));
    let expected = [
        (Some("1"), true),
        (Some("2"), true),
        (Some("3"), true),
        (None, false),
    ];
    assert_eq!(seen.collect::<Vec<_>>(), expected);
    assert!(messages[0].data::<Value>().is_err());
}

#[test]
fn a_signed_body_that_is_no_array_of_messages_is_not_acknowledged() {
    for body in [
        "",
        "null",
        "{}",
        r#""""#,
        "[1]",
        r#"[{"tag":"101""#,
        "<a>]</a>",
    ] {
        let refused = open(body).expect_err(body).to_string();
        assert!(refused.contains("not a JSON array"), "{body}: {refused}");
    }
    assert_eq!(open("[]"), Ok(Vec::new()));
}

#[test]
fn only_the_whole_digest_passes() {
    let body = r#"[{"tag":"101","msg_id":"m","data":"{\"p_id\":1}"}]"#;
    let genuine = sign(body);
    assert!(open_with(&format!(" {genuine} "), body).is_ok());
    let mut wrong = vec![String::new(), genuine.repeat(2), format!("{genuine}00")];
    wrong.extend((0..32).map(|length| genuine[..length].to_owned()));
    wrong.extend((0..32).map(|at| {
        let other = if &genuine[at..=at] == "0" { "1" } else { "0" };
        [&genuine[..at], other, &genuine[at + 1..]].concat()
    }));
    for signature in wrong {
        assert!(open_with(&signature, body).is_err(), "{signature}");
    }
}

#[test]
fn a_blank_secret_makes_no_receiver_and_nothing_private_is_printed() {
    for (key, secret) in [(KEY, " \n"), ("", SECRET)] {
        let error = Receiver::new(key, secret).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Credentials);
    }
    let message = message(
        105,
        &json!({ "p_id": 1, "receiver_msg": { "tel": "13800138000" } }),
    );
    let printed = format!("{:?} {message:?}", Receiver::new(KEY, SECRET).unwrap());
    assert!(
        !printed.contains(SECRET) && !printed.contains("13800138000"),
        "{printed}"
    );
}

#[test]
fn a_push_over_a_mebibyte_is_refused_even_if_it_is_signed() {
    let of_size = |size: usize| format!("[{}]", " ".repeat(size - 2));
    assert_eq!(open(&of_size(1 << 20)), Ok(Vec::new()));
    let refused = open(&of_size((1 << 20) + 1)).unwrap_err();
    assert!(refused.to_string().contains("1 MiB"), "{refused}");
}
