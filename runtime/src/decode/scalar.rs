//! Reads numbers and booleans from their text, quoted or not, without changing their value.

use std::str::FromStr;

use crate::Decimal;

/// Why text is not the number that was asked for, worded to follow "found".
pub(super) type Found = &'static str;

const NOT_A_NUMBER: Found = "text that is not a number";
const OUT_OF_RANGE: Found = "a number out of its range";

/// Any spelling of a whole number: `12`, `12.0` and `1.2E1`, but not `12.5`.
#[inline]
pub(super) fn integer<N: FromStr + TryFrom<i128>>(text: &str) -> Result<N, Found> {
    let number = match short_digits(text.as_bytes()) {
        Some(number) => i128::from(number),
        None => match text.parse() {
            Ok(number) => return Ok(number),
            Err(_) => unusual_integer(text)?,
        },
    };
    number.try_into().map_err(|_| OUT_OF_RANGE)
}

/// The value of 1 to 19 digits, which cannot overflow. Ids are that long, so it takes eight at once.
fn short_digits(text: &[u8]) -> Option<u64> {
    if !(1..=19).contains(&text.len()) {
        return None;
    }
    let (words, rest) = text.as_chunks();
    let mut number = 0;
    for word in words {
        let digits = digit_values(*word)?;
        let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        number = number * 100_000_000 + (fours & 0xFFFF) * 10_000 + (fours >> 32);
    }
    rest.iter().try_fold(number, |number, digit| {
        digit
            .is_ascii_digit()
            .then(|| number * 10 + u64::from(digit - b'0'))
    })
}

/// Eight digits as the bytes 0 to 9 of a word, the first lowest, if all eight are digits.
#[inline]
pub(super) fn digit_values(text: [u8; 8]) -> Option<u64> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);

    let values = u64::from_le_bytes(text) ^ (ONES * u64::from(b'0'));
    // A byte over 9 has a high bit of its own, or gets one when 6 is added.
    ((values | values.wrapping_add(ONES * 6)) & (ONES * 0xF0) == 0).then_some(values)
}

#[cold]
fn unusual_integer(text: &str) -> Result<i128, Found> {
    match text.parse::<Decimal>() {
        Ok(number) if number.is_integer() => Ok(number.as_i128()),
        Ok(_) => Err("a fraction"),
        Err(_) if is_numeral(text) => Err(OUT_OF_RANGE),
        Err(_) => Err(NOT_A_NUMBER),
    }
}

pub(super) fn float<F: FromStr + Into<f64> + Copy>(text: &str) -> Result<F, Found> {
    match text.trim_ascii().parse::<F>() {
        Ok(number) if number.into().is_finite() => Ok(number),
        _ if is_numeral(text) => Err(OUT_OF_RANGE),
        _ => Err(NOT_A_NUMBER),
    }
}

/// Rust also parses `inf` and `NaN` as floats, but they are words.
fn is_numeral(text: &str) -> bool {
    text.trim_ascii().parse::<f64>().is_ok() && text.contains(|c: char| c.is_ascii_digit())
}

pub(super) fn boolean(text: &str) -> Result<bool, Found> {
    match text.trim_ascii() {
        "true" | "1" | "True" | "TRUE" => Ok(true),
        "false" | "0" | "False" | "FALSE" => Ok(false),
        _ => Err("a value other than true, false, 1 and 0"),
    }
}

/// A JSON number for a type that takes whatever comes, such as `serde_json::Value`.
pub(super) enum Number {
    Unsigned(u64),
    Signed(i64),
    Float(f64),
    /// No primitive holds all its digits, so it has to be handed over as text.
    TooLong,
}

impl Number {
    pub(super) fn of(text: &str) -> Self {
        if let Ok(number) = text.parse() {
            return Self::Unsigned(number);
        }
        if !text.contains(['.', 'e', 'E']) && text != "-0" {
            return text.parse().map_or(Self::TooLong, Self::Signed);
        }
        match text.parse() {
            Ok(number) if prints_back(number, text) => Self::Float(number),
            _ => Self::TooLong,
        }
    }
}

/// Whether printing `number` gives the digits of `text` again.
fn prints_back(number: f64, text: &str) -> bool {
    let digits = significant_digits(text);
    (number.is_normal() && digits.len() <= f64::DIGITS as usize)
        || digits.bytes().filter(u8::is_ascii_digit).eq({
            let printed = format!("{number:e}");
            significant_digits(&printed).replace('.', "").into_bytes()
        })
}

/// From the first digit that is not zero to the last, with the point if it lies between them.
fn significant_digits(number: &str) -> &str {
    let mantissa = number.split(['e', 'E']).next().unwrap_or(number);
    mantissa.trim_matches(['-', '0', '.'])
}
