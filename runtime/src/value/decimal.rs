//! An exact decimal number.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Deref, Mul, MulAssign, Neg, Sub, SubAssign};
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::error::{Fault, ValueError};
use super::foreign;

/// An exact decimal number of up to 28 digits, such as a price in yuan (元).
///
/// It keeps the digits that it was given, trailing zeros included: text that does not fit is an
/// error. `+`, `-`, `*` and sums are exact whenever the result fits, and round a longer one to 28
/// digits. Past ±7.9 × 10²⁸ they panic, as `rust_decimal`'s do. The `checked_` forms give `None` in
/// both cases. Division is left to [`rust_decimal::Decimal`], which this derefs to and converts from.
///
/// Outside a request it serializes as a string, so that no reader takes it for a float.
///
/// ```
/// use kaifang::Decimal;
///
/// let price: Decimal = "19.90".parse()?;
/// assert_eq!((price * Decimal::from(3)).to_string(), "59.70");
///
/// let share = Decimal::from((*price / *Decimal::from(3)).round_dp(2));
/// assert_eq!(share.to_string(), "6.63");
/// # Ok::<(), kaifang::ValueError>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Decimal(rust_decimal::Decimal);

impl Decimal {
    /// The newtype name by which the request encoder and the reply decoder know this type.
    pub(crate) const TOKEN: &str = "$kaifang::Decimal";

    /// Nothing.
    pub const ZERO: Self = Self(rust_decimal::Decimal::ZERO);

    /// `digits` with the last `scale` of them after the point: `Decimal::new(1990, 2)` is 19.90.
    ///
    /// It is rounded to 28 places if `scale` asks for more.
    pub fn new(digits: i64, scale: u32) -> Self {
        const MOST: u32 = rust_decimal::Decimal::MAX_SCALE;

        let scaled = |digits, scale: u32| Self(rust_decimal::Decimal::new(digits, scale.min(MOST)));
        match scale.saturating_sub(MOST) {
            0 => scaled(digits, scale),
            excess => scaled(digits, MOST) * scaled(1, excess),
        }
    }

    /// The exact sum, or `None` if it does not fit.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        self.combine(other, |a, b| {
            let scale = a.scale().max(b.scale());
            let aligned = |n: Self| n.mantissa().checked_mul(10_i128.pow(scale - n.scale()));
            Self::exact(aligned(a)?.checked_add(aligned(b)?)?, scale)
        })
    }

    /// The exact difference, or `None` if it does not fit.
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        self.checked_add(-other)
    }

    /// The exact product, or `None` if it does not fit.
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        self.combine(other, |a, b| {
            Self::exact(
                a.mantissa().checked_mul(b.mantissa())?,
                a.scale() + b.scale(),
            )
        })
    }

    /// Trailing zeros are kept if possible, but are no reason to fail.
    fn combine(self, other: Self, operation: fn(Self, Self) -> Option<Self>) -> Option<Self> {
        operation(self, other)
            .or_else(|| operation(Self(self.normalize()), Self(other.normalize())))
    }

    /// `mantissa / 10^scale`, giving up only trailing zeros to make it fit.
    fn exact(mut mantissa: i128, mut scale: u32) -> Option<Self> {
        loop {
            match rust_decimal::Decimal::try_from_i128_with_scale(mantissa, scale) {
                Ok(number) => return Some(Self(number)),
                Err(_) if mantissa == 0 => return Some(Self::ZERO),
                Err(_) if scale > 0 && mantissa % 10 == 0 => {
                    mantissa /= 10;
                    scale -= 1;
                }
                Err(_) => return None,
            }
        }
    }

    /// Reads an everyday amount, unsigned and of at most 18 digits, in one pass.
    #[inline]
    fn parse_short(text: &[u8]) -> Option<Self> {
        if text.len() > 18 || matches!(text, b"" | b".") {
            return None;
        }
        let (mut digits, mut scale) = (0, None);
        for (index, byte) in text.iter().enumerate() {
            match byte {
                b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
                b'.' if scale.is_none() => scale = Some(text.len() - index - 1),
                _ => return None,
            }
        }
        let scale = scale.unwrap_or(0).try_into().ok()?;
        rust_decimal::Decimal::try_new(digits, scale).ok().map(Self)
    }

    fn parse_signed(text: &str) -> Result<Self, Fault> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mantissa, scale) = Self::parse_long(unsigned)?;
        let number = Self::exact(mantissa, scale).ok_or(Fault::DecimalRange)?;
        Ok(if text.starts_with('-') {
            -number
        } else {
            number
        })
    }

    /// Reads any number of digits, and an exponent: Java prints ten million as `1.0E7`.
    fn parse_long(unsigned: &str) -> Result<(i128, u32), Fault> {
        let (digits, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let exponent: i32 = exponent.parse().map_err(|_| Fault::NotDecimal)?;
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        if whole.len() + fraction.len() == 0 || !is_digits(whole) || !is_digits(fraction) {
            return Err(Fault::NotDecimal);
        }
        let read = |fraction: &str| {
            let mut digits = whole.bytes().chain(fraction.bytes());
            let mantissa = digits.try_fold(0_i128, |value, digit| {
                value.checked_mul(10)?.checked_add(i128::from(digit - b'0'))
            })?;
            let scale = i32::try_from(fraction.len()).ok()?.checked_sub(exponent)?;
            if scale >= 0 || mantissa == 0 {
                return Some((mantissa, scale.max(0).unsigned_abs()));
            }
            Some((
                mantissa.checked_mul(10_i128.checked_pow(scale.unsigned_abs())?)?,
                0,
            ))
        };
        read(fraction)
            .or_else(|| read(fraction.trim_end_matches('0')))
            .ok_or(Fault::DecimalRange)
    }
}

impl FromStr for Decimal {
    type Err = ValueError;

    #[inline]
    fn from_str(text: &str) -> Result<Self, ValueError> {
        match Self::parse_short(text.as_bytes()) {
            Some(number) => Ok(number),
            None => Ok(Self::parse_signed(text.trim_ascii())?),
        }
    }
}

/// A precision, as in `{:.2}`, rounds half away from zero.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(places) = f.precision() else {
            return self.0.fmt(f);
        };
        // rust_decimal would cut the digits off, and panics when asked for many of them.
        let rounded = self.round_dp_with_strategy(
            places.try_into().unwrap_or(u32::MAX),
            rust_decimal::RoundingStrategy::MidpointAwayFromZero,
        );
        let digits = rounded.abs().to_string();
        let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
        let point = if places == 0 { "" } else { "." };
        let padded = format!("{whole}{point}{fraction:0<places$}");
        f.pad_integral(rounded.mantissa() >= 0, "", &padded)
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Deref for Decimal {
    type Target = rust_decimal::Decimal;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl From<Decimal> for rust_decimal::Decimal {
    fn from(number: Decimal) -> Self {
        number.0
    }
}

impl From<rust_decimal::Decimal> for Decimal {
    fn from(mut number: rust_decimal::Decimal) -> Self {
        // rust_decimal has a negative zero, which would be sent as `-0`.
        if number.is_zero() {
            number.set_sign_positive(true);
        }
        Self(number)
    }
}

macro_rules! convert_from {
    ($($source:ty),*) => {$(
        impl From<$source> for Decimal {
            fn from(number: $source) -> Self {
                Self(number.into())
            }
        }
    )*};
}
convert_from!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);

macro_rules! operator {
    ($operator:ident::$method:ident, $assign:ident::$assign_method:ident, $checked:ident) => {
        impl $operator for Decimal {
            type Output = Self;

            #[track_caller]
            fn $method(self, other: Self) -> Self {
                let rounded = || self.0.$checked(other.0).map(Self::from);
                let result = self.$checked(other).or_else(rounded);
                result.expect("the amount overflows a `Decimal`")
            }
        }

        impl $assign for Decimal {
            fn $assign_method(&mut self, other: Self) {
                *self = $operator::$method(*self, other);
            }
        }
    };
}
operator!(Add::add, AddAssign::add_assign, checked_add);
operator!(Sub::sub, SubAssign::sub_assign, checked_sub);
operator!(Mul::mul, MulAssign::mul_assign, checked_mul);

impl Neg for Decimal {
    type Output = Self;

    fn neg(self) -> Self {
        (-self.0).into()
    }
}

impl Sum for Decimal {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self::ZERO, Add::add)
    }
}

impl<'a> Sum<&'a Self> for Decimal {
    fn sum<I: Iterator<Item = &'a Self>>(amounts: I) -> Self {
        amounts.copied().sum()
    }
}

impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(Self::TOKEN, self.array_string().as_ref())
    }
}

impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(Self::TOKEN, DecimalVisitor)
    }
}

struct DecimalVisitor;

impl<'de> de::Visitor<'de> for DecimalVisitor {
    type Value = Decimal;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a decimal number")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Decimal, D::Error> {
        if inner.is_human_readable() {
            inner.deserialize_any(self)
        } else {
            inner.deserialize_str(self)
        }
    }

    fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Decimal, A::Error> {
        foreign::wrapped_text(map, self)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Decimal, E> {
        Ok(number.into())
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Decimal, E> {
        Ok(number.into())
    }

    /// Takes the shortest digits that name the float, which are the ones that were written.
    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Decimal, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Decimal, E> {
        text.parse().map_err(E::custom)
    }
}
