//! A parameter is sent as `serde_json` would write it, or as the flat text that stands for that.

#![no_main]

use kaifang::{RawJson, Value};
use kaifang_fuzz::{send_flat, send_json};

/// The encoder writes `1.0` as `1`, and `serde_json` reads a long number to within a digit only.
fn same(sent: &Value, given: &Value) -> bool {
    match (sent, given) {
        (Value::Number(sent), Value::Number(given)) if given.is_f64() => sent
            .as_f64()
            .zip(given.as_f64())
            .is_some_and(|(a, b)| (a - b).abs() <= b.abs() * 1e-14 + f64::MIN_POSITIVE),
        (Value::Array(sent), Value::Array(given)) => {
            sent.len() == given.len() && sent.iter().zip(given).all(|(a, b)| same(a, b))
        }
        (Value::Object(sent), Value::Object(given)) => {
            sent.keys().eq(given.keys())
                && sent.values().zip(given.values()).all(|(a, b)| same(a, b))
        }
        _ => sent == given,
    }
}

fn is_nested(value: &Value) -> bool {
    value.is_array() || value.is_object()
}

fn spells(text: &str, given: &Value) -> bool {
    match given {
        Value::Null => text.is_empty(),
        Value::String(given) => text == given,
        Value::Array(items) if items.is_empty() => text.is_empty(),
        Value::Array(items) if !items.iter().any(is_nested) => {
            let parts: Vec<_> = text.split(',').collect();
            parts.len() == items.len() && parts.iter().zip(items).all(|(a, b)| spells(a, b))
        }
        _ => serde_json::from_str(text).is_ok_and(|sent| same(&sent, given)),
    }
}

libfuzzer_sys::fuzz_target!(|json: &str| {
    // What is sent is one level deeper, and `serde_json` has to read that too.
    let (Ok(raw), Ok([value])) = (
        json.parse::<RawJson>(),
        serde_json::from_str::<[Value; 1]>(&format!("[{json}]")),
    ) else {
        return;
    };
    assert_eq!(send_json(&raw), format!(r#"{{"p":{raw}}}"#));
    let sent: Value = serde_json::from_str(&send_json(&value)).expect("the parameters are JSON");
    assert!(same(&sent["p"], &value));

    for sent in [send_flat(&value), send_flat(&raw)] {
        match sent {
            Ok(text) => assert!(spells(&text, &value)),
            Err(error) => assert!(error.message().contains("comma")),
        }
    }
});
