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
    text.parse()
        .or_else(|_| unusual_integer(text)?.try_into().map_err(|_| OUT_OF_RANGE))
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
