use kaifang::ErrorKind;
use kaifang::wechat::push::{Event, Message, Push, Receiver, Refused};
use serde_json::{Value, json};
use sha1::{Digest, Sha1};

use super::{cases, text};

fn receiver(case: &Value) -> Receiver {
    Receiver::new(
        text(&case["app_id"]),
        text(&case["token"]),
        text(&case["encoding_aes_key"]),
    )
    .unwrap()
}

fn query(fields: &Value) -> String {
    let fields = fields
        .as_object()
        .unwrap()
        .iter()
        .map(|(name, value)| (name, text(value)));
    form_urlencoded::Serializer::new(String::new())
        .extend_pairs(fields)
        .finish()
}

fn message(push: Result<Push, Refused>) -> Message {
    match push.unwrap() {
        Push::Message(message) => *message,
        other => panic!("{other:?}"),
    }
}

#[test]
fn every_signature_is_taken_and_every_sealed_message_opens_from_json_and_xml() {
    for case in cases("signatures", 6) {
        let (params, sign) = (&case["params"], text(&case["sign"]));
        let common = format!(
            "timestamp={}&nonce={}",
            text(&params["timestamp"]),
            text(&params["nonce"])
        );
        let wrong = format!("{}{}", u8::from(sign.starts_with('0')), &sign[1..]);
        let Some(sealed) = params["Encrypt"].as_str() else {
            let plain = Receiver::plain(text(&case["token"])).unwrap();
            let open = |sign| plain.open(&format!("{common}&signature={sign}"), "{}");
            assert_eq!(message(open(sign)).text(), "{}");
            assert!(open(&wrong).is_err());
            continue;
        };
        for body in [
            json!({ "Encrypt": sealed }).to_string(),
            format!(
                "<xml>\n<ToUserName>gh_1</ToUserName>\n<Encrypt><![CDATA[{sealed}]]></Encrypt></xml>"
            ),
        ] {
            let open =
                |sign| receiver(&case).open(&format!("{common}&msg_signature={sign}"), &body);
            assert_eq!(
                message(open(sign)).text(),
                case["message"],
                "{}",
                case["name"]
            );
            assert!(open(&wrong).is_err() && open(&sign[..38]).is_err() && open("").is_err());
        }
    }
}

#[test]
fn every_push_is_accepted_and_answered_or_refused() {
    for case in cases("push", 6) {
        let result = match receiver(&case).open(&query(&case["query"]), text(&case["body"])) {
            Err(_) => json!({ "accepted": false }),
            Ok(push) => {
                let messages = match &push {
                    Push::Message(message) => match &message.event {
                        Event::OrderPaid(order) => {
                            json!([{ "Event": message.name, "order_id": order.order_id }])
                        }
                        Event::RefundUpdated(case) => json!([{
                            "Event": message.name,
                            "order_id": case.order_id,
                            "after_sale_order_id": case.after_sale_order_id,
                        }]),
                        other => panic!("{other:?}"),
                    },
                    _ => json!([]),
                };
                assert!(!format!("{push:?}").contains("openid"));
                let answer = push.acknowledgement();
                assert_eq!(answer.headers()["content-type"], "text/plain");
                json!({ "accepted": true, "messages": messages, "answer": answer.body() })
            }
        };
        assert_eq!(result, case["result"], "{}", case["name"]);
    }
}

#[test]
fn a_refusal_says_what_to_check() {
    let cases = cases("push", 6);
    let (paid, plain) = (&cases[1], &cases[5]);
    let (signed, body) = (query(&paid["query"]), text(&paid["body"]));
    let other_key = Receiver::new(text(&paid["app_id"]), "madeUpToken", &"A".repeat(43)).unwrap();
    // The app id is followed by padding, and must not match by its start alone.
    let short_id = Receiver::new("wx00", "madeUpToken", text(&paid["encoding_aes_key"])).unwrap();
    for (refused, words) in [
        (
            receiver(paid).open(&signed, body.to_owned() + &" ".repeat(64 << 10)),
            "64 KiB",
        ),
        (
            receiver(paid).open(&signed, "[".repeat(60_000)),
            "JSON or XML",
        ),
        (
            receiver(paid).open(&signed, "<a>".repeat(20_000)),
            "JSON or XML",
        ),
        (
            receiver(paid).open(&signed.replace("nonce", "n"), body),
            "`nonce`",
        ),
        (
            receiver(paid).open(&signed.replace("=42", "=43"), body),
            "`Token`",
        ),
        (
            receiver(paid).open("echostr=1&timestamp=1&nonce=1&signature=00", ""),
            "`Token`",
        ),
        (
            receiver(plain).open(&query(&plain["query"]), text(&plain["body"])),
            "safe mode",
        ),
        (
            Receiver::plain("madeUpToken").unwrap().open(&signed, body),
            "safe mode",
        ),
        (other_key.open(&signed, body), "EncodingAESKey"),
        (short_id.open(&signed, body), "app id"),
    ] {
        let refused = refused.unwrap_err().to_string();
        assert!(refused.contains(words), "{refused}");
    }
}

#[test]
fn signed_text_that_is_cut_anywhere_is_refused() {
    let case = &cases("signatures", 6)[4];
    let sealed = text(&case["params"]["Encrypt"]);
    for cut in (0..sealed.len()).flat_map(|end| [&sealed[..end], &sealed[end + 1..]]) {
        let mut texts = ["madeUpToken", "1", "2", cut];
        texts.sort_unstable();
        let query = format!(
            "timestamp=1&nonce=2&msg_signature={}",
            hex::encode(Sha1::digest(texts.concat()))
        );
        assert!(
            receiver(case)
                .open(&query, json!({ "Encrypt": cut }).to_string())
                .is_err()
        );
    }
}

#[test]
fn an_event_reads_alike_from_xml_and_with_its_numbers_quoted() {
    let signed = query(&cases("push", 6)[5]["query"]);
    for body in [
        r#"{"CreateTime":"1795138200","Event":"channels_ec_order_deliver","order_info":{"order_id":"3700000000000000001"}}"#,
        "<xml><CreateTime>1795138200</CreateTime><Event><![CDATA[channels_ec_order_deliver]]></Event>\
         <order_info><order_id>3700000000000000001</order_id></order_info></xml>",
    ] {
        let message = message(Receiver::plain("madeUpToken").unwrap().open(&signed, body));
        assert!(
            matches!(&message.event, Event::OrderShipped(order) if order.order_id == "3700000000000000001")
        );
        assert_eq!(
            message.create_time.unwrap().to_string(),
            "2026-11-20T09:30:00+08:00"
        );
    }
}

#[test]
fn a_receiver_refuses_blank_or_malformed_secrets_and_shows_none() {
    let key = "MadeUpKey0123456789MadeUpKey0123456789abcdZ";
    for (app_id, token, key) in [
        (" ", "t", key),
        ("wx1", " ", key),
        ("wx1", "t", &key[3..]),
        ("wx1", "t", ""),
    ] {
        assert_eq!(
            Receiver::new(app_id, token, key).unwrap_err().kind(),
            ErrorKind::Credentials
        );
    }
    let shown = format!(
        "{:?}",
        Receiver::new("wx1", "madeUpToken", &format!(" {key}\n")).unwrap()
    );
    assert!(
        !shown.contains("adeUp") && !shown.contains("49,"),
        "{shown}"
    );
}
