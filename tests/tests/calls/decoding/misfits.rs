//! A reply whose content stands under other names than its reader looks for.

use kaifang::{Endpoint, Error, ErrorKind};
use serde::Deserialize;

use super::{TOP, from_kuaishou, from_top};

#[derive(Debug, PartialEq, Deserialize)]
struct Trade {
    tid: Option<u64>,
    request_id: Option<String>,
}

#[derive(Debug, Deserialize)]
struct Page {
    #[serde(default)]
    rows: Vec<Trade>,
}

#[test]
fn a_forgotten_wrapper_is_named_without_its_values() {
    for body in [
        r#"{"a_response":{"trade":{"tid":98765}}}"#,
        r#"{"a_response":{"request_id":"r","trade":{"id":98765}}}"#,
        r#"{"a_response":{"total":1,"trade":[98765]}}"#,
        "<a_response><trade><tid>98765</tid></trade></a_response>",
    ] {
        let error = from_top::<Trade>(body).unwrap_err();
        let text = error.to_string();
        assert_eq!(error.kind(), ErrorKind::Decode);
        assert!(text.contains("`trade`") && text.contains("`tid`"), "{text}");
        assert!(!text.contains("98765"), "{text}");
    }
}

#[test]
fn a_wrapper_is_missed_one_level_down_and_around_each_row() {
    #[derive(Debug, Deserialize)]
    #[expect(dead_code)]
    struct Outer {
        result: Page,
    }

    let error = from_kuaishou::<Outer>(r#"{"ok":1,"result":{"list":[{"tid":1}]}}"#).unwrap_err();
    assert!(
        error.message().starts_with("result: the reply has `list`"),
        "{error}"
    );
    let error = from_kuaishou::<Page>(r#"{"rows":[{"trade":{"tid":1}}]}"#).unwrap_err();
    assert!(
        error
            .message()
            .starts_with("rows[0]: the reply has `trade`"),
        "{error}"
    );
}

#[test]
fn keys_that_are_data_are_not_named() {
    let body = r#"{"a_response":{"13800138000":{"a":1},"张三":{},"a=b":1,"line1":2}}"#;
    let error = from_top::<Trade>(body).unwrap_err();
    assert!(
        error.message().contains("`*`, `*`, `*`, `line1`"),
        "{error}"
    );
}

#[test]
fn a_reply_that_fits_or_has_no_content_still_reads() {
    #[derive(Deserialize)]
    struct Empty {}

    for payload in [
        "{}",
        r#"{"total":0,"others":[],"page":{}}"#,
        r#"{"rows":null,"more":[1]}"#,
    ] {
        assert_eq!(from_kuaishou::<Page>(payload).unwrap().rows, []);
    }
    from_kuaishou::<Empty>(r#"{"result":{"done":true}}"#).unwrap();
    from_kuaishou::<()>(r#"{"result":{"done":true}}"#).unwrap();
    // One row that has only what the struct does not ask for must not fail its page.
    let page: Page = from_kuaishou(r#"{"rows":[{"tid":1},{"tags":["a"]}]}"#).unwrap();
    assert_eq!(page.rows[1].tid, None);
}

#[test]
fn content_under_another_name_than_the_payloads_is_an_error() {
    let read = |payload: &str| -> Result<Vec<u64>, Error> {
        let endpoint = Endpoint::new("taobao.a").with_payload("refund");
        TOP.open(
            &endpoint,
            &http::Response::new(format!(r#"{{"a_response":{payload}}}"#)),
        )
    };
    let error = read(r#"{"total":1,"refunds":{"refund":[13800138000]}}"#).unwrap_err();
    let message = error.message();
    assert!(
        message.starts_with("refund: missing, while the reply has `total`, `refunds`"),
        "{message}"
    );
    assert!(!message.contains("138"));
    for empty in [
        "{}",
        r#"{"total":0,"others":[]}"#,
        r#"{"refund":null,"page":{"no":1}}"#,
    ] {
        assert!(read(empty).unwrap().is_empty(), "{empty}");
    }
}
