//! The decoder accepts the JSON that `serde_json` accepts, no more but for its stated tolerances,
//! and reads the same values from it.

#![no_main]

use kaifang::{RawJson, Value};
use kaifang_fuzz::{decode, open_everywhere};
use serde::de::IgnoredAny;

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    open_everywhere(body);

    let Ok(json) = str::from_utf8(body) else {
        return;
    };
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
