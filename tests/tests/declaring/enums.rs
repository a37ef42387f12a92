//! `#[open_enum]`.

use kaifang::{Error, Top, open_api, open_enum};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde::de::value::{self, I64Deserializer, StrDeserializer, U64Deserializer};
use serde_json::{from_str, to_string};

use crate::wire::{Gateway, sent};

#[open_enum]
#[derive(Debug, Clone, Copy, Default, PartialEq)]
enum Pay {
    Failed = -1,
    #[default]
    Waiting = 0,
    #[open_enum(value = 30, alias = 31, alias = -31)]
    Paid,
    #[cfg(not(test))]
    Absent = 30,
    #[deprecated]
    Least = -9_223_372_036_854_775_808,
}

#[open_enum(rename_all = "SCREAMING_SNAKE_CASE")]
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
enum Trade {
    WaitBuyerPay,
    #[open_enum(value = "TRADE_FINISHED", alias = "完成")]
    Done,
    #[open_enum(value = "7")]
    Seven,
    Unknown,
    Other(String),
}

/// Reads `json` as a field of a reply.
fn in_reply<T: DeserializeOwned + Send>(json: &str) -> Result<T, Error> {
    #[derive(Deserialize)]
    struct Order<T> {
        status: T,
    }
    let reply = http::Response::new(format!(r#"{{"a_b_response":{{"status":{json}}}}}"#));
    let order: Order<T> = Top::shop().open(&"a.b".into(), &reply)?;
    Ok(order.status)
}

#[test]
fn integers_are_read_tolerantly_and_written_as_numbers() {
    for (read, status, written) in [
        ("-1", Pay::Failed, "-1"),
        ("0", Pay::default(), "0"),
        ("30", Pay::Paid, "30"),
        (r#""30""#, Pay::Paid, "30"),
        ("30.0", Pay::Paid, "30"),
        ("31", Pay::Paid, "30"),
        ("-31", Pay::Paid, "30"),
        ("99", Pay::Unknown(99), "99"),
    ] {
        assert_eq!(in_reply::<Pay>(read).unwrap(), status, "{read}");
        assert_eq!(to_string(&status).unwrap(), written);
        assert_eq!(status.to_string(), written);
    }
}

#[test]
fn text_is_read_tolerantly_and_written_as_strings() {
    for (read, status, written) in [
        (r#""WAIT_BUYER_PAY""#, Trade::WaitBuyerPay, "WAIT_BUYER_PAY"),
        (r#""TRADE_FINISHED""#, Trade::Done, "TRADE_FINISHED"),
        (r#""\u5b8c成""#, Trade::Done, "TRADE_FINISHED"),
        ("7", Trade::Seven, "7"),
        (r#""UNKNOWN""#, Trade::Unknown, "UNKNOWN"),
        (r#""DONE""#, Trade::Other("DONE".into()), "DONE"),
        ("-8", Trade::Other("-8".into()), "-8"),
    ] {
        assert_eq!(in_reply::<Trade>(read).unwrap(), status, "{read}");
        assert_eq!(to_string(&status).unwrap(), format!("\"{written}\""));
        assert_eq!(status.to_string(), written);
    }
}

#[test]
fn what_cannot_be_kept_as_an_integer_is_an_error() {
    for read in [r#""PAID""#, "1.5", "9223372036854775808", "[]"] {
        assert!(in_reply::<Pay>(read).is_err(), "{read}");
    }
}

#[test]
fn enums_convert_to_and_from_their_wire_values() {
    assert_eq!((Pay::from(31), "31".parse()), (Pay::Paid, Ok(Pay::Paid)));
    assert_eq!((Pay::Paid.as_i64(), i64::from(Pay::Unknown(5))), (30, 5));
    assert_eq!(Pay::from(i64::MIN).as_i64(), i64::MIN);
    assert!("paid".parse::<Pay>().is_err());

    assert_eq!(
        (Trade::from("完成"), "7".parse()),
        (Trade::Done, Ok(Trade::Seven))
    );
    assert_eq!(Trade::from("new".to_owned()), Trade::Other("new".into()));
    assert_eq!(String::from(Trade::Done), Trade::Done.as_str());
    assert_eq!(format!("{:>3}|{:<3}|", Pay::Paid, Trade::Seven), " 30|7  |");
}

#[test]
fn rename_all_spells_the_variants_name() {
    macro_rules! spelled {
        ($($keys:tt)*) => {{
            #[open_enum($($keys)*)]
            enum Status {
                WaitPay,
            }
            Status::WaitPay.to_string()
        }};
    }
    for (spelled, expected) in [
        (spelled!(), "WaitPay"),
        (spelled!(rename_all = "PascalCase"), "WaitPay"),
        (spelled!(rename_all = "camelCase"), "waitPay"),
        (spelled!(rename_all = "lowercase"), "waitpay"),
        (spelled!(rename_all = "UPPERCASE"), "WAITPAY"),
        (spelled!(rename_all = "snake_case"), "wait_pay"),
        (spelled!(rename_all = "SCREAMING_SNAKE_CASE"), "WAIT_PAY"),
        (spelled!(rename_all = "kebab-case"), "wait-pay"),
        (spelled!(rename_all = "SCREAMING-KEBAB-CASE"), "WAIT-PAY"),
    ] {
        assert_eq!(spelled, expected);
    }
}

#[test]
fn variants_may_be_named_like_associated_types() {
    #[open_enum]
    #[derive(Debug, PartialEq)]
    enum Outcome {
        Ok,
        Err,
        Error,
    }
    assert_eq!("Err".parse(), Ok(Outcome::Err));
}

#[test]
fn enums_are_sent_as_their_wire_values() {
    #[open_api(platform = "top", method = "a.b")]
    struct Flat {
        pay: Vec<Pay>,
        trade: Trade,
    }
    #[open_api(platform = "kuaishou", method = "a.b")]
    struct Json {
        pay: Vec<Pay>,
        trade: Trade,
    }
    let pay = [Pay::Failed, Pay::Unknown(8)];
    assert_eq!(
        sent(&Flat::new(pay, Trade::Done)),
        "pay=-1,8\ntrade=TRADE_FINISHED"
    );
    assert_eq!(
        sent(&Json::new(pay, Trade::Seven)),
        r#"{"pay":[-1,8],"trade":"7"}"#
    );
}

#[test]
fn empty_text_is_an_unset_status() {
    assert_eq!(in_reply::<Option<Pay>>(r#""""#).unwrap(), None);
    assert_eq!(in_reply::<Option<Trade>>(r#""""#).unwrap(), None);
    assert_eq!(in_reply::<Option<Pay>>("0").unwrap(), Some(Pay::Waiting));
}

#[test]
fn an_unknown_value_survives_the_users_own_storage() {
    let kept = (Pay::Unknown(-7), Pay::Unknown(7), Trade::Other("新".into()));
    assert_eq!(
        from_str::<(Pay, Pay, Trade)>(&to_string(&kept).unwrap()).unwrap(),
        kept
    );
}

#[test]
fn a_deserializer_that_ignores_the_hint_may_give_either_kind() {
    let text = StrDeserializer::<value::Error>::new;
    let signed = I64Deserializer::<value::Error>::new;
    let unsigned = U64Deserializer::<value::Error>::new;
    assert_eq!(Pay::deserialize(text("30")), Ok(Pay::Paid));
    assert!(Pay::deserialize(text("paid")).is_err());
    assert!(Pay::deserialize(unsigned(u64::MAX)).is_err());
    assert_eq!(Trade::deserialize(signed(7)), Ok(Trade::Seven));
    assert_eq!(Trade::deserialize(unsigned(7)), Ok(Trade::Seven));
}
