//! Sellers' text and reports, in the forms recorded from TOP.

use serde::Deserialize;

use super::from_top;

#[derive(Deserialize)]
struct Cases {
    values: Vec<Case>,
}

#[derive(Deserialize)]
struct Case {
    name: String,
    body: String,
    title: String,
}

#[derive(Deserialize)]
struct Reply {
    title: String,
}

#[test]
fn text_that_the_gateway_did_not_escape_is_read() {
    let Cases { values } =
        serde_json::from_str(include_str!("../../../cases/faults.json")).unwrap();
    assert!(!values.is_empty());
    for Case { name, body, title } in values {
        assert_eq!(
            from_top::<Reply>(&body).expect(&name).title,
            title,
            "{name}"
        );
    }
}
