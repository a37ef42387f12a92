use serde_json::Value;

use super::{Document, One};
use crate::decode::Node;

#[test]
fn an_envelope_is_read_without_decoding() {
    let body = br#"{"data":{"code":[1]},"code":"0003","n":1.50,"message":null}"#;
    let document = Document::json(body).unwrap();
    let root = document.root();
    let keys: Vec<_> = root.entries().map(|(key, _)| key).collect();
    assert_eq!(keys, ["data", "code", "n", "message"]);
    let text = |key| root.get(key).and_then(Node::text);
    assert_eq!(
        [text("code").unwrap(), text("n").unwrap()],
        ["0003", "1.50"]
    );
    assert_eq!(
        [text("data"), text("message"), text("absent")],
        [None, None, None]
    );
    assert!(root.is_object() && root.get("message").unwrap().is_null());

    let list = root.get("data").unwrap().get("code").unwrap();
    assert!(!list.is_object() && list.entries().next().is_none());
    assert_eq!(format!("{:?}", root.get("code").unwrap()), "Node(text)");
}

#[test]
fn xml_is_an_object_that_holds_the_root_element() {
    let document = Document::xml(b"<x_response><a/><b>1</b></x_response>").unwrap();
    let reply = document.root().get("x_response").unwrap();
    assert!(reply.is_object() && reply.get("a").unwrap().is_object());
    assert!(!reply.get("b").unwrap().is_object());
}

#[test]
fn an_absent_payload_is_whatever_can_be_empty() {
    assert_eq!(Node::empty().decode(), Ok(()));
    assert_eq!(Node::empty().decode(), Ok(None::<u8>));
    assert_eq!(Node::empty().decode(), Ok(Vec::<u8>::new()));
    assert_eq!(Node::empty().decode(), Ok(One { v: None::<u8> }));
    assert_eq!(Node::empty().decode(), Ok(Value::Null));
    assert_eq!(Node::empty().decode::<One<u8>>().unwrap_err().path(), "v");
}
