//! The numbers that keys take.

use std::fmt::{self, Display};
use std::num::NonZeroU32;

use syn::parse::{Parse, ParseStream};
use syn::{Lit, LitInt, Result};

/// The most digits that a `Decimal` is sure to hold.
const DECIMAL_DIGITS: usize = 28;

/// The value of `min` or `max`.
pub enum Bound {
    Whole(i128),
    /// Kept as written, because no float is exactly 0.01.
    Decimal(String),
}

impl Bound {
    pub fn exceeds(&self, other: &Self) -> bool {
        if let (Self::Whole(this), Self::Whole(other)) = (self, other) {
            return this > other;
        }
        // Rounding can make two bounds equal but never swaps them, so nothing valid is refused.
        let float = |bound: &Self| bound.to_string().parse::<f64>().ok();
        float(self) > float(other)
    }
}

impl Parse for Bound {
    fn parse(input: ParseStream) -> Result<Self> {
        match input.parse()? {
            Lit::Int(whole) => whole.base10_parse().map(Self::Whole),
            Lit::Float(decimal) if is_plain(decimal.base10_digits()) => {
                let digits = decimal.base10_digits().trim_end_matches('.');
                Ok(Self::Decimal(digits.to_owned()))
            }
            _ => Err(input.error("expected a number")),
        }
    }
}

fn is_plain(digits: &str) -> bool {
    !digits.contains(['e', 'E'])
        && digits.bytes().filter(u8::is_ascii_digit).count() <= DECIMAL_DIGITS
}

impl Display for Bound {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(whole) => whole.fmt(formatter),
            Self::Decimal(digits) => digits.fmt(formatter),
        }
    }
}

/// A whole number above zero.
#[derive(Clone, Copy)]
pub struct Positive(pub u32);

impl Parse for Positive {
    fn parse(input: ParseStream) -> Result<Self> {
        let number: NonZeroU32 = input.parse::<LitInt>()?.base10_parse()?;
        Ok(Self(number.get()))
    }
}
