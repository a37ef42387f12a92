//! The decoder accepts the JSON that `serde_json` accepts, no more but for its stated tolerances,
//! and reads the same values from it. A member in camelCase fills its field as if that were renamed.

#![no_main]

use kaifang::{RawJson, Value};
use kaifang_fuzz::{decode, open_everywhere, open_kuaishou};
use serde::Deserialize;
use serde::de::IgnoredAny;

#[derive(Deserialize)]
struct Respelled {
    a_b: Option<u8>,
    a_c: Option<String>,
}

#[derive(Deserialize)]
struct Renamed {
    #[serde(rename = "aB", alias = "AB")]
    a_b: Option<u8>,
    #[serde(rename = "aC", alias = "AC")]
    a_c: Option<String>,
}

fn compare_spellings(json: &str) {
    let respelled = open_kuaishou::<Vec<Respelled>>(json.as_bytes());
    let renamed = open_kuaishou::<Vec<Renamed>>(json.as_bytes());
    // Only the first struct has a field for a key with an underscore.
    if json.contains('_') || json.contains("\\u005") {
        return;
    }
    assert_eq!(respelled.is_ok(), renamed.is_ok());
    let respelled = respelled
        .into_iter()
        .flatten()
        .map(|row| (row.a_b, row.a_c));
    assert!(respelled.eq(renamed.into_iter().flatten().map(|row| (row.a_b, row.a_c))));
}

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    open_everywhere(body);

    let Ok(json) = str::from_utf8(body) else {
        return;
    };
    compare_spellings(json);
    let compact = decode::<RawJson>(json);
    assert_eq!(compact.is_some(), decode::<Value>(json).is_some());
    if let Ok(expected) = serde_json::from_str::<Value>(json) {
        let compact = compact.expect("valid JSON is accepted");
        assert_eq!(serde_json::from_str(compact.as_str()).ok(), Some(expected));
    } else if compact.is_some() {
        let mended = json
            .strip_prefix('\u{feff}')
            .unwrap_or(json)
            .replace(|c| c < ' ', " ");
        assert!(mended.trim().is_empty() || serde_json::from_str::<IgnoredAny>(&mended).is_ok());
    }
});
