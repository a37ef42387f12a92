//! A decimal that parses displays as itself, has the value that `rust_decimal` gives it, and loses
//! nothing in a sum.

#![no_main]

use kaifang::Decimal;

fn parse(text: &str) -> Option<Decimal> {
    let number: Decimal = text.parse().ok()?;
    assert_eq!(number.to_string().parse(), Ok(number));
    if let Ok(expected) = rust_decimal::Decimal::from_str_exact(text) {
        assert_eq!(*number, expected);
    }
    Some(number)
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (first, second) = text.split_once(' ').unwrap_or((text, "1"));
    let (Some(a), Some(b)) = (parse(first), parse(second)) else {
        return;
    };
    if let Some(sum) = a.checked_add(b) {
        assert_eq!(sum.checked_sub(b), Some(a));
    }
    assert_eq!(a.checked_mul(b), b.checked_mul(a));
});
