//! Kuaishou's pushed messages. OpenSSL made every cipher text here.

use base64::prelude::{BASE64_STANDARD, Engine};
use kaifang::ErrorKind;
use kaifang::kuaishou::push::{self, Event, Message, Push, Receiver};
use serde_json::{Value, json};

use crate::offline::time;

fn vector(field: &str) -> String {
    let vector: Value =
        serde_json::from_str(include_str!("../../cases/kuaishou_push.json")).unwrap();
    vector[field].as_str().unwrap().to_owned()
}

fn event(name: &str) -> String {
    let events: Value =
        serde_json::from_str(include_str!("../../cases/kuaishou_events.json")).unwrap();
    events["cases"][name]["body"].as_str().unwrap().to_owned()
}

fn receiver() -> Receiver {
    Receiver::new("ks123", &vector("key")).unwrap()
}

fn message(body: &str) -> Message {
    match receiver().open(body).unwrap() {
        Push::Message(message) => *message,
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_vector_opens_into_a_typed_event() {
    let message = message(&vector("body"));

    assert!(
        matches!(&message.event, Event::OrderPlaced(order) if order.oid == 201_560_025_620_985)
    );
    assert_eq!(message.name, "kwaishop_order_addOrder");
    assert_eq!(message.event_id.as_deref(), Some("267_2345_147402"));
    assert_eq!(message.biz_id.as_deref(), Some("201560025620985"));
    assert_eq!(message.user_id, Some(12_342_323));
    assert_eq!(message.open_id.as_deref(), Some("shop-open-id"));
    assert_eq!(message.create_time, Some(time("2020-06-04T12:34:30.333Z")));
    let info = json!({"oid": 201_560_025_620_985_u64, "sellerId": 12_342_323});
    assert_eq!(message.info::<Value>().unwrap(), info);
}

#[test]
fn base64_broken_into_lines_opens_too() {
    let body = vector("body");
    let wrapped = format!("{}\r\n{}\n", &body[..76], &body[76..]);
    assert_eq!(message(&wrapped), message(&body));
}

#[test]
fn orders_and_refunds_keep_their_ids() {
    let paid = message(&event("paid")).event;
    assert!(matches!(paid, Event::OrderPaid(order) if order.oid == 7_104_300_007_405_429_233));
    let Event::RefundRequested(refund) = message(&event("refund")).event else {
        panic!("not a refund");
    };
    assert_eq!((refund.refund_id, refund.order_id), (8, Some(7)));
}

#[test]
fn an_event_that_is_not_understood_keeps_its_details_and_does_not_print_them() {
    for name in ["unknown", "without_id"] {
        let message = message(&event(name));
        assert_eq!(message.event, Event::Other);
        assert_eq!(message.info::<Value>().unwrap()["mobile"], "13800138000");
        assert!(!format!("{message:?}").contains("13800138000"));
    }
}

#[test]
fn a_heartbeat_may_be_plain_or_under_a_key_of_any_size() {
    for (key, body) in [
        ("AAECAwQFBgcICQoLDA0ODw==", " {\"test\": true}\n"),
        ("AAECAwQFBgcICQoLDA0ODw==\r\n", "vftmsTE4kncTlrYRCUwCMg=="),
        (
            "AAECAwQFBgcICQoLDA0ODxAREhMUFRYX",
            "dRRQ2Xfpn7P7/yP8740iPQ==",
        ),
        (
            "AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8=",
            "1IOF41tC6FFIGxGciotpaQ==",
        ),
    ] {
        assert_eq!(
            Receiver::new("ks123", key).unwrap().open(body),
            Ok(Push::Heartbeat),
            "{body}"
        );
    }
}

#[test]
fn every_refusal_looks_the_same() {
    let (key, body) = (vector("key"), vector("body"));
    let another_app = Receiver::new("ks999", &key)
        .unwrap()
        .open(&body)
        .unwrap_err();
    let another_key = Receiver::new("ks123", "AAAAAAAAAAAAAAAAAAAAAA==")
        .unwrap()
        .open(&body);
    assert_eq!(another_key, Err(another_app));

    let cipher = BASE64_STANDARD.decode(&body).unwrap();
    let cut = (0..cipher.len()).map(|length| BASE64_STANDARD.encode(&cipher[..length]));
    let others = [
        vector("plain"),
        event("without_app_key"),
        event("not_json"),
        r#"{"test":false}"#.to_owned(),
        "不是 Base64".to_owned(),
        body + &" ".repeat(1 << 20),
    ];
    for (number, body) in others.into_iter().chain(cut).enumerate() {
        assert_eq!(receiver().open(body), Err(another_app), "case {number}");
    }
}

#[test]
fn bad_keys_are_refused_by_name_and_good_ones_are_not_printed() {
    for (app_key, message_key, names) in [
        (" ", "AAECAwQFBgcICQoLDA0ODw==", "app key"),
        ("ks123", "", "message key"),
        ("ks123", "c2hvcnQ=", "message key"),
        ("ks123", "not base64!", "message key"),
    ] {
        let error = Receiver::new(app_key, message_key).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Credentials);
        assert!(error.message().contains(names), "{error}");
    }
    assert_eq!(
        format!("{:?}", receiver()),
        r#"Receiver { app_key: "ks123", .. }"#
    );
}

#[test]
fn the_acknowledgement_is_what_kuaishou_waits_for() {
    let response = push::acknowledgement();
    assert_eq!(response.status(), 200);
    assert_eq!(response.body(), r#"{"result":1}"#);
}
