//! WeChat Shop: the cases of `cases/wechat.json`, and the sandbox's own checks.

mod pushes;
mod refusals;
mod replies;

use serde_json::Value;

/// Ids in the file are text, so a `Value` rounds none.
fn cases(section: &str, count: usize) -> Vec<Value> {
    let file: Value = serde_json::from_str(include_str!("../../../cases/wechat.json")).unwrap();
    let cases = file[section].as_array().unwrap().clone();
    assert_eq!(cases.len(), count);
    cases
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}
