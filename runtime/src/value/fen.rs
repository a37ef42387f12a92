//! Money counted in hundredths of a yuan.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use serde::{Deserialize, Serialize};

use super::Decimal;
use super::error::{Fault, ValueError};

const OVERFLOW: &str = "the amount overflows a `Fen`";

/// An amount in fen (分), a hundredth of a yuan, as many platforms count money.
///
/// It is sent, read and displayed as the bare integer. Its operators and sums panic past the ends of
/// `i64`, in a release build too, where the `checked_` forms give `None`.
///
/// ```
/// use kaifang::Fen;
///
/// assert_eq!((Fen(1990) * 3).to_yuan().to_string(), "59.70");
/// assert_eq!(Fen::from_yuan("19.9".parse()?)?, Fen(1990));
/// assert!(Fen::from_yuan("0.005".parse()?).is_err());
/// # Ok::<(), kaifang::ValueError>(())
/// ```
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(transparent)]
pub struct Fen(pub i64);

impl Fen {
    /// The same amount as `yuan`. A fraction of a fen is an error, not rounded.
    pub fn from_yuan(yuan: Decimal) -> Result<Self, ValueError> {
        let fen = yuan.checked_mul(100.into()).filter(|fen| fen.is_integer());
        let fen = fen.and_then(|fen| fen.as_i128().try_into().ok());
        Ok(Self(fen.ok_or(Fault::NotFen)?))
    }

    /// The same amount in yuan, with two places after the point.
    pub fn to_yuan(self) -> Decimal {
        Decimal::new(self.0, 2)
    }

    /// The sum, or `None` if it does not fit.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        self.0.checked_add(other.0).map(Self)
    }

    /// The difference, or `None` if it does not fit.
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        self.0.checked_sub(other.0).map(Self)
    }

    /// The price of `quantity` at this one each, or `None` if it does not fit.
    pub fn checked_mul(self, quantity: i64) -> Option<Self> {
        self.0.checked_mul(quantity).map(Self)
    }
}

impl fmt::Display for Fen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl From<i64> for Fen {
    fn from(fen: i64) -> Self {
        Self(fen)
    }
}

impl From<Fen> for i64 {
    fn from(fen: Fen) -> Self {
        fen.0
    }
}

impl Add for Fen {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.checked_add(other).expect(OVERFLOW)
    }
}

impl AddAssign for Fen {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Fen {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.checked_sub(other).expect(OVERFLOW)
    }
}

impl SubAssign for Fen {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Mul<i64> for Fen {
    type Output = Self;

    fn mul(self, quantity: i64) -> Self {
        self.checked_mul(quantity).expect(OVERFLOW)
    }
}

impl Neg for Fen {
    type Output = Self;

    fn neg(self) -> Self {
        Self(0) - self
    }
}

impl Sum for Fen {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self(0), Add::add)
    }
}

impl<'a> Sum<&'a Self> for Fen {
    fn sum<I: Iterator<Item = &'a Self>>(amounts: I) -> Self {
        amounts.copied().sum()
    }
}
