//! A time that parses displays as itself, and means what jiff takes it to mean.

#![no_main]

use kaifang::Timestamp;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(time) = text.parse::<Timestamp>() else {
        return;
    };
    assert_eq!(time.to_string().parse(), Ok(time));
    if let Ok(expected) = text.parse::<jiff::Timestamp>() {
        assert_eq!(time, expected.into());
    }
});
