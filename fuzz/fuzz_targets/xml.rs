//! Any XML that the decoder accepts holds the same value as its translation to JSON, and any text
//! survives being an element's content.

#![no_main]

use kaifang::{RawJson, Value};
use kaifang_fuzz::{Everything, decode, open_top};

libfuzzer_sys::fuzz_target!(|content: &str| {
    _ = open_top::<Everything>(content.as_bytes());

    let body = format!("<a_response>{content}</a_response>");
    _ = open_top::<Everything>(body.as_bytes());
    if let Ok(value) = open_top::<Value>(body.as_bytes()) {
        let json: RawJson = open_top(body.as_bytes()).expect("any value can be written as JSON");
        // Runs of siblings add levels, which can take the translation over the depth limit.
        assert!(decode(json.as_str()).is_none_or(|translated: Value| translated == value));
    }

    let escaped = content.replace('&', "&amp;").replace('<', "&#60;");
    let body = format!("<a_response><s>{escaped}</s></a_response>");
    assert_eq!(
        open_top::<Everything>(body.as_bytes())
            .expect("it is well formed")
            .s,
        content
    );
});
