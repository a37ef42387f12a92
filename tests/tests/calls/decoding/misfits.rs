//! The warning for a reply that has nothing of the struct that reads it.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{from_kuaishou, from_top, warnings};

#[derive(Debug, PartialEq, Deserialize)]
struct Trade {
    tid: Option<u64>,
}

#[test]
fn a_forgotten_wrapper_is_named_without_its_values() {
    for (body, path) in [
        (r#"{"a_response":{"trade":{"tid":98765}}}"#, "a_response"),
        (
            "<b_response><trade><tid>98765</tid></trade></b_response>",
            "b_response",
        ),
    ] {
        let lines = warnings(|| assert_eq!(from_top::<Trade>(body).unwrap().tid, None));
        let [line] = &lines[..] else {
            panic!("{lines:?}")
        };
        assert!(
            line.ends_with(&format!(
                r#"path="{path}" members=["trade"] fields=["tid"]"#
            )),
            "{line}"
        );
        assert!(!line.contains("98765"));
    }
}

#[test]
fn keys_that_are_data_are_not_named() {
    let body = r#"{"keyed_response":{"13800138000":{},"张三":{},"a=b":1,"line1":2}}"#;
    let lines = warnings(|| assert_eq!(from_top::<Trade>(body).unwrap().tid, None));
    let expected = r#"members=["*", "*", "*", "line1"]"#;
    assert!(lines[0].contains(expected), "{lines:?}");
}

#[test]
fn each_place_warns_once_however_many_rows_and_replies() {
    #[derive(Deserialize)]
    #[expect(dead_code)]
    struct Page {
        // Its blank makes the decoder start over.
        total: Option<u64>,
        rows: Vec<Trade>,
        by_buyer: BTreeMap<String, Trade>,
    }

    let page = r#"{"rows":[{"tid":1},{"id":2},{"id":3}],"byBuyer":{"张三":{"id":4},"李四":{"id":5}},"total":""}"#;
    let lines = warnings(|| {
        for _ in 0..2 {
            from_kuaishou::<Page>(page).unwrap();
        }
    });
    let [rows, map] = &lines[..] else {
        panic!("{lines:?}")
    };
    assert!(rows.contains(r#"path="data.rows[]""#), "{rows}");
    assert!(map.contains(r#"path="data.byBuyer.*""#), "{map}");
}

#[test]
fn a_reply_that_fits_or_says_nothing_is_no_cause() {
    #[derive(Deserialize)]
    struct Empty {}

    #[derive(Deserialize)]
    #[expect(dead_code)]
    struct Counted {
        #[serde(default)]
        total_count: u64,
    }

    let lines = warnings(|| {
        for payload in ["{}", r#"{"request_id":"a1"}"#, r#"{"tid":null,"more":1}"#] {
            from_top::<Trade>(&format!(r#"{{"quiet_response":{payload}}}"#)).unwrap();
        }
        from_top::<Empty>(r#"{"quiet_response":{"done":true}}"#).unwrap();
        from_top::<()>(r#"{"quiet_response":{"done":true}}"#).unwrap();
        from_kuaishou::<Counted>(r#"{"totalCount":"","more":1}"#).unwrap();
    });
    assert_eq!(lines, [""; 0]);
}
