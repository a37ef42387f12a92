use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Value, json};

use super::{One, assert_all_read_as, read, refusal};
use crate::{Decimal, JsonText, Timestamp};

#[derive(Debug, PartialEq, Deserialize)]
struct Trade {
    tid: u64,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Wrapper {
    trade: Vec<Trade>,
}

#[derive(Debug, Default, PartialEq, Deserialize)]
struct Optional {
    a: Option<u8>,
    b: Option<u8>,
}

const LISTS_OF_ONE: [&str; 5] = [
    r#"{"v":[{"tid":1}]}"#,
    r#"{"v":{"trade":[{"tid":1}]}}"#,
    r#"<r><v list="true"><trade><tid>1</tid></trade></v></r>"#,
    "<r><v><trade><tid>1</tid></trade></v></r>",
    "<r><v><trade><tid>1</tid><new>x</new></trade></v></r>",
];

const LISTS_OF_TWO: [&str; 4] = [
    r#"{"v":[{"tid":1},{"tid":2}]}"#,
    r#"{"v":{"trade":[{"tid":1},{"tid":2}]}}"#,
    "<r><v list='true'><trade><tid>1</tid></trade><trade><tid>2</tid></trade></v></r>",
    "<r>\n <v>\n  <trade><tid>1</tid></trade>\n  <trade><tid>2</tid></trade>\n </v>\n</r>",
];

#[test]
fn a_list_is_read_bare_or_wrapped() {
    assert_all_read_as(
        &LISTS_OF_ONE,
        &One {
            v: vec![Trade { tid: 1 }],
        },
    );
    assert_all_read_as(
        &LISTS_OF_TWO,
        &One {
            v: vec![Trade { tid: 1 }, Trade { tid: 2 }],
        },
    );
}

#[test]
fn a_struct_that_spells_out_the_wrapper_reads_every_form_too() {
    let wrapped = |tids: &[u64]| One {
        v: Wrapper {
            trade: tids.iter().map(|&tid| Trade { tid }).collect(),
        },
    };
    assert_all_read_as(&LISTS_OF_ONE, &wrapped(&[1]));
    assert_all_read_as(&LISTS_OF_TWO, &wrapped(&[1, 2]));
}

#[test]
fn lists_nest() {
    let bodies = [
        r#"{"v":{"row":[{"number":[1,2]},{},{"number":[3]}]}}"#,
        "<r><v><row><n>1</n><n>2</n></row><row/><row><n>3</n></row></v></r>",
    ];
    assert_all_read_as(
        &bodies,
        &One {
            v: vec![vec![1, 2], vec![], vec![3]],
        },
    );
}

#[test]
fn repeated_xml_elements_are_a_list() {
    assert_all_read_as(
        &["<r><a/><v>1</v><v>2</v><b/><b/></r>"],
        &One { v: vec![1, 2] },
    );
    assert_all_read_as(
        &["<r><v>1</v></r>", "<r><v><n>1</n></v></r>"],
        &One { v: vec![1] },
    );
    let only_field_is_a_list = r#"<r><v><v list="true"><n>1</n><n>2</n></v></v></r>"#;
    assert_all_read_as(
        &[only_field_is_a_list],
        &One {
            v: vec![One { v: vec![1, 2] }],
        },
    );
}

#[test]
fn every_spelling_of_nothing_is_an_empty_list_or_object() {
    let bodies = [
        r#"{"v":[]}"#,
        r#"{"v":{}}"#,
        r#"{"v":null}"#,
        r#"{"v":""}"#,
        "<r><v/></r>",
        "<r><v>\n</v></r>",
        r#"<r><v list="true"/></r>"#,
    ];
    assert_all_read_as(
        &bodies,
        &One {
            v: Vec::<Trade>::new(),
        },
    );
    assert_all_read_as(
        &bodies,
        &One {
            v: Optional::default(),
        },
    );
    assert_all_read_as(
        &bodies,
        &One {
            v: BTreeMap::<String, u8>::new(),
        },
    );
    assert_all_read_as(
        &[r#"{"t":[]}"#, r#"{"t":null}"#, r#"{"t":""}"#],
        &Vec::<Trade>::new(),
    );
}

#[test]
fn an_empty_element_is_present_where_an_empty_object_is() {
    let bodies = [r#"{"v":{}}"#, "<r><v/></r>"];
    assert_all_read_as(
        &bodies,
        &One {
            v: Some(Optional::default()),
        },
    );
    assert_all_read_as(
        &bodies,
        &One {
            v: Some(Vec::<u8>::new()),
        },
    );
    assert_all_read_as(
        &[r#"{"v":""}"#, r#"{"v":null}"#],
        &One {
            v: None::<Optional>,
        },
    );
}

#[test]
fn another_shape_is_refused_rather_than_guessed_at() {
    for body in [
        r#"{"error":"busy"}"#,
        r#"{"a":["x"],"b":["y"]}"#,
        r#""x""#,
        "0",
    ] {
        refusal::<Vec<String>>(body);
    }
    for body in ["[1,2]", r#""busy""#, "0", "false"] {
        refusal::<Optional>(body);
    }
    assert_eq!(refusal::<[u8; 2]>("[1,2,3]"), "expected 2 items, found 3");
    refusal::<[u8; 2]>("[1]");
    assert_eq!(
        refusal::<One<u8>>(r#"{"v":1,"v":2}"#),
        "v: the field appears twice"
    );
    refusal::<One<u8>>("<r><v>1</v><v>2</v></r>");
}

#[test]
fn xml_items_among_other_elements_are_refused_rather_than_dropped() {
    let body = "<r><v><item><a>1</a></item><total>2</total><item><a>2</a></item></v></r>";
    assert_eq!(
        refusal::<One<Vec<Optional>>>(body),
        "v[0]: expected struct Optional, found an element with none of its fields"
    );
    assert_eq!(
        refusal::<Value>(body),
        "v.item: the element appears again after others"
    );

    let own_item = Optional {
        a: Some(1),
        b: None,
    };
    assert_all_read_as(
        &["<r><v><new>x</new><a>1</a></v></r>"],
        &One { v: vec![own_item] },
    );
}

#[test]
fn runs_of_xml_siblings_nest() {
    let body = "<r><a><b><c>1</c><c>2</c></b><b>3</b><d>4</d></a><a><b>5</b><b><c>6</c><c>7</c></b></a><e>8</e></r>";
    let first = json!({"b": [{"c": ["1", "2"]}, "3"], "d": "4"});
    let second = json!({"b": ["5", {"c": ["6", "7"]}]});
    assert_eq!(read(body), Ok(json!({"a": [first, second], "e": "8"})));
}

#[test]
fn unit_accepts_anything() {
    assert_all_read_as(
        &["null", "1", r#""ok""#, r#"{"a":[1]}"#, "<r><a>1</a></r>"],
        &(),
    );
}

#[test]
fn xml_reaches_a_value_as_text_in_the_simplified_shape() {
    let body = r#"<r id="9"><n>007</n><l list="true"><s>a</s></l><e/><d>1</d><d>2</d></r>"#;
    assert_eq!(
        read(body),
        Ok(json!({"n": "007", "l": ["a"], "e": "", "d": ["1", "2"]}))
    );
    assert_eq!(read("<r/>"), Ok(json!({})));
}

#[test]
fn a_flattened_struct_keeps_digits_and_times() {
    #[derive(Debug, Deserialize)]
    struct Order {
        oid: u64,
        #[serde(flatten)]
        payment: Payment,
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
    }
    #[derive(Debug, Deserialize)]
    struct Payment {
        paid: Decimal,
        fee: Decimal,
        at: Timestamp,
        extra: JsonText<Vec<u8>>,
    }

    let body = r#"{"oid":"7","paid":12345678901234567.89,"fee":0.1,"at":1795138200005,"extra":"[1]","x":1}"#;
    let Order { oid, payment, rest } = read(body).unwrap();
    assert_eq!(
        (oid, payment.at.unix_millis(), payment.extra.0),
        (7, 1_795_138_200_005, vec![1])
    );
    assert_eq!(
        format!("{} {}", payment.paid, payment.fee),
        "12345678901234567.89 0.1"
    );
    assert_eq!(rest, BTreeMap::from([("x".to_owned(), json!(1))]));
}

#[test]
fn a_type_that_holds_itself_cannot_be_led_in_a_circle() {
    #[derive(Debug, Deserialize)]
    struct Lists(#[expect(dead_code)] Option<Vec<Lists>>);
    #[derive(Debug, Deserialize)]
    struct Chain {
        #[expect(dead_code)]
        next: Option<Box<Chain>>,
    }

    refusal::<One<Lists>>("<r><v>0</v></r>");
    refusal::<One<Lists>>("<r><v><a>1</a><b>2</b></v></r>");
    refusal::<Chain>("[1]");
}
