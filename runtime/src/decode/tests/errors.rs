use std::collections::BTreeMap;

use serde::Deserialize;

use super::{One, read, refusal};
use crate::{Decimal, JsonText, Timestamp};

#[test]
fn the_path_is_the_same_in_every_form() {
    for body in [
        r#"{"v":[{"v":[1]},{"v":[2,"x"]}]}"#,
        r#"{"v":{"trade":[{"v":{"n":[1]}},{"v":{"n":[2,"x"]}}]}}"#,
        r#"<r><v list="true"><t><v><n>1</n></v></t><t><v><n>2</n><n>x</n></v></t></v></r>"#,
    ] {
        assert_eq!(
            read::<One<Vec<One<Vec<u8>>>>>(body).unwrap_err().path(),
            "v[1].v[1]"
        );
    }
    assert_eq!(read::<Vec<One<u8>>>("[{}]").unwrap_err().path(), "[0].v");
}

#[test]
fn no_error_quotes_the_value() {
    #[derive(Debug, Deserialize)]
    enum Closed {
        Only,
    }
    #[derive(Debug, Deserialize)]
    struct Flattened {
        #[serde(flatten)]
        _inner: One<bool>,
    }
    #[derive(Debug, Deserialize)]
    #[serde(try_from = "String")]
    struct Talkative;
    impl TryFrom<String> for Talkative {
        type Error = String;
        fn try_from(text: String) -> Result<Self, String> {
            Err(format!("{text} or {text:?} is not allowed"))
        }
    }

    let long = format!("\"{}\"", "13800138000".repeat(200));
    for value in [r#""13800138000\n号""#, "13800138000.5", &long] {
        let body = format!(r#"{{"v":{value}}}"#);
        for message in [
            refusal::<One<u8>>(&body),
            refusal::<One<bool>>(&body),
            refusal::<One<char>>(&body),
            refusal::<One<Closed>>(&body),
            refusal::<One<Timestamp>>(&body),
            refusal::<One<Vec<Decimal>>>(&body),
            refusal::<One<JsonText<bool>>>(&body),
            refusal::<One<Talkative>>(&body),
            refusal::<Talkative>(value),
            refusal::<Flattened>(&body),
        ] {
            assert!(!message.contains("138"), "{message}");
        }
    }
    for body in [
        "<r13800></s13800>",
        "<!DOCTYPE r13800><r/>",
        "{\"a\":t13800}",
    ] {
        assert!(!refusal::<()>(body).contains("138"));
    }
}

#[test]
fn a_key_cannot_forge_or_flood_a_log_line() {
    let body = format!(r#"{{"a\n{}":"x"}}"#, "b".repeat(1000));
    let error = read::<BTreeMap<String, u8>>(&body).unwrap_err();
    assert_eq!(error.path(), format!("a\\n{}", "b".repeat(62)));
}
