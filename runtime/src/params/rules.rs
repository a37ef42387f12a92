//! The keys on a field, and the checks that they ask for.

use std::cmp::Ordering;
use std::fmt::Display;

use rust_decimal::Decimal;

use super::{Empty, TimeFormat, Unsendable};

/// What a field's `#[open_api(...)]` keys say. In a list, all but `max_items` hold for each element.
#[derive(Debug, Clone, Copy)]
#[must_use]
#[expect(
    clippy::struct_excessive_bools,
    reason = "each key is independent of the others"
)]
pub struct Rules {
    pub(super) json: bool,
    pub(super) time: Option<TimeFormat>,
    /// Whether the macro saw an instant in the field's type.
    instants: bool,
    pub(super) empty: Option<Empty>,
    /// Whether an empty value is left out where it would otherwise be refused.
    pub(super) may_vanish: bool,
    /// Whether the value is not the field itself, but a member that `flatten` took out of it.
    pub(super) for_member: bool,
    min: Option<Bound>,
    max: Option<Bound>,
    max_len: Option<usize>,
    max_bytes: Option<usize>,
    max_items: Option<usize>,
}

#[derive(Debug, Clone, Copy)]
enum Bound {
    Whole(i128),
    Digits(&'static str),
}

#[doc(hidden)]
impl Rules {
    pub const NONE: Self = Self {
        json: false,
        time: None,
        instants: false,
        empty: None,
        may_vanish: false,
        for_member: false,
        min: None,
        max: None,
        max_len: None,
        max_bytes: None,
        max_items: None,
    };

    pub const fn json(mut self) -> Self {
        self.json = true;
        self
    }

    pub const fn time(mut self, time: TimeFormat) -> Self {
        self.time = Some(time);
        self
    }

    pub const fn instants(mut self) -> Self {
        self.instants = true;
        self
    }

    pub const fn empty(mut self, empty: Empty) -> Self {
        self.empty = Some(empty);
        self
    }

    pub const fn may_vanish(mut self) -> Self {
        self.may_vanish = true;
        self
    }

    pub const fn min(mut self, min: i128) -> Self {
        self.min = Some(Bound::Whole(min));
        self
    }

    pub const fn max(mut self, max: i128) -> Self {
        self.max = Some(Bound::Whole(max));
        self
    }

    pub const fn min_decimal(mut self, min: &'static str) -> Self {
        self.min = Some(Bound::Digits(min));
        self
    }

    pub const fn max_decimal(mut self, max: &'static str) -> Self {
        self.max = Some(Bound::Digits(max));
        self
    }

    pub const fn max_len(mut self, max_len: usize) -> Self {
        self.max_len = Some(max_len);
        self
    }

    pub const fn max_bytes(mut self, max_bytes: usize) -> Self {
        self.max_bytes = Some(max_bytes);
        self
    }

    pub const fn max_items(mut self, max_items: usize) -> Self {
        self.max_items = Some(max_items);
        self
    }

    /// Whether the field is declared to hold times, so that one in another crate's text is converted.
    pub(super) fn holds_times(&self) -> bool {
        self.instants || self.time.is_some()
    }

    /// Whether the author has said that a list of `u8` is one of numbers, and no file's content.
    pub(super) fn holds_numbers(&self) -> bool {
        self.json || self.min.or(self.max).is_some() || self.max_items.is_some()
    }

    pub(super) fn check_number(&self, digits: &str) -> Result<(), Unsendable> {
        for (bound, outside, word) in [
            (&self.min, Ordering::Less, "least"),
            (&self.max, Ordering::Greater, "most"),
        ] {
            if let Some(bound) = bound
                && bound.compare(digits) == Some(outside)
            {
                let bound = bound.digits();
                return Err(Unsendable::because(format!(
                    "it is {digits}, and must be at {word} {bound}"
                )));
            }
        }
        Ok(())
    }

    pub(super) fn check_text(&self, text: &str) -> Result<(), Unsendable> {
        if let Some(most) = self.max_bytes {
            at_most(text.len(), most, "bytes in UTF-8")?;
        }
        match self.max_len {
            Some(most) if text.len() > most => at_most(text.chars().count(), most, "characters"),
            _ => Ok(()),
        }
    }

    pub(super) fn check_file(&self, bytes: usize) -> Result<(), Unsendable> {
        let limits = [self.max_len, self.max_bytes].into_iter().flatten();
        limits
            .min()
            .map_or(Ok(()), |most| at_most(bytes, most, "bytes"))
    }

    pub(super) fn check_items(&self, items: usize) -> Result<(), Unsendable> {
        self.max_items
            .map_or(Ok(()), |most| at_most(items, most, "items"))
    }
}

fn at_most(count: usize, most: usize, unit: &str) -> Result<(), Unsendable> {
    if count > most {
        return Err(Unsendable::because(format!(
            "it has {count} {unit}, and may have at most {most}"
        )));
    }
    Ok(())
}

impl Bound {
    fn digits(&self) -> &dyn Display {
        match self {
            Self::Whole(whole) => whole,
            Self::Digits(digits) => digits,
        }
    }

    /// How the number stands to this bound, in the narrowest type that holds both.
    fn compare(&self, number: &str) -> Option<Ordering> {
        if let (Self::Whole(bound), Ok(number)) = (self, number.parse::<i128>()) {
            return Some(number.cmp(bound));
        }
        let bound = self.digits().to_string();
        match (number.parse::<Decimal>(), bound.parse::<Decimal>()) {
            (Ok(number), Ok(bound)) => Some(number.cmp(&bound)),
            _ => number
                .parse::<f64>()
                .ok()?
                .partial_cmp(&bound.parse().ok()?),
        }
    }
}
