//! Reading a call's business parameters, whether they came as flat text or as JSON.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use serde_json::Value;

use crate::clock;
use crate::refusal::Refusal;
use crate::shop::Price;

#[derive(Clone, Copy)]
pub(crate) struct Arguments<'a>(pub &'a Value);

/// One parameter, which may be absent.
pub(crate) struct Argument<T> {
    name: &'static str,
    value: Result<Option<T>, Refusal>,
}

impl<'a> Arguments<'a> {
    pub fn text(self, name: &'static str) -> Argument<&'a str> {
        self.read(name, "text", Value::as_str)
    }

    /// Text that has to be there, and not blank.
    pub fn filled(self, name: &'static str) -> Result<&'a str, Refusal> {
        let text = self.text(name).required()?;
        Some(text)
            .filter(|text| !text.trim().is_empty())
            .ok_or(Refusal::Missing(name))
    }

    /// Whether each of these parameters is there and has the text beside it.
    pub fn has<const N: usize>(
        self,
        names: [&'static str; N],
        texts: [&str; N],
    ) -> Result<bool, Refusal> {
        let mut pairs = names.into_iter().zip(texts);
        pairs.try_fold(true, |all, (name, text)| {
            Ok(self.filled(name)? == text && all)
        })
    }

    pub fn integer<T: FromStr>(self, name: &'static str) -> Argument<T> {
        self.read(name, "a whole number in range", scalar)
    }

    pub fn within<T>(self, name: &'static str, range: RangeInclusive<T>) -> Argument<T>
    where
        T: FromStr + PartialOrd + Display,
    {
        let expected = format!("from {} to {}", range.start(), range.end());
        self.read(name, &expected, |value| {
            scalar(value).filter(|number| range.contains(number))
        })
    }

    pub fn flag(self, name: &'static str) -> Argument<bool> {
        self.read(name, "true or false", scalar)
    }

    pub fn price(self, name: &'static str) -> Argument<Price> {
        self.read(name, "yuan above 0, with 2 decimals at most", scalar)
    }

    pub fn civil_time(self, name: &'static str) -> Argument<i64> {
        self.read(name, "yyyy-MM-dd HH:mm:ss", |value| {
            clock::parse_civil(value.as_str()?)
        })
    }

    pub fn iso_time(self, name: &'static str) -> Argument<i64> {
        self.read(name, "ISO 8601 with an offset", |value| {
            clock::parse_iso(value.as_str()?)
        })
    }

    /// Values joined with commas, `most` at most.
    pub fn joined<T: FromStr>(self, name: &'static str, most: usize) -> Argument<Vec<T>> {
        self.read(
            name,
            &format!("at most {most} values, joined with commas"),
            |value| {
                let items = value
                    .as_str()?
                    .split(',')
                    .map(|item| item.trim().parse().ok());
                items
                    .collect::<Option<Vec<T>>>()
                    .filter(|items| items.len() <= most)
            },
        )
    }

    pub fn array(self, name: &'static str) -> Argument<&'a [Value]> {
        self.read(name, "an array", |value| {
            value.as_array().map(Vec::as_slice)
        })
    }

    /// JSON that travels as the text of a flat parameter.
    pub fn json(self, name: &'static str) -> Argument<Value> {
        self.read(name, "JSON text", |value| {
            serde_json::from_str(value.as_str()?).ok()
        })
    }

    pub fn object(self, name: &'static str) -> Argument<Self> {
        self.read(name, "an object", |value| {
            value.is_object().then_some(Self(value))
        })
    }

    /// The elements of this value, which is the array `name` and has from one to `most` of them.
    pub fn rows(self, name: &'static str, most: usize) -> Result<Vec<Self>, Refusal> {
        let rows = self
            .0
            .as_array()
            .filter(|rows| (1..=most).contains(&rows.len()));
        let rows =
            rows.ok_or_else(|| Refusal::invalid(name, format!("an array of 1 to {most}")))?;
        Ok(rows.iter().map(Self).collect())
    }

    /// The elements of the member `name`, which has from one to `most` of them.
    pub fn list(self, name: &'static str, most: usize) -> Result<Vec<Self>, Refusal> {
        Self(self.0.get(name).ok_or(Refusal::Missing(name))?).rows(name, most)
    }

    /// How many rows come before the page whose number, from 1, is in `name`.
    pub fn offset(self, name: &'static str, page_size: usize) -> Result<usize, Refusal> {
        let page = self.within(name, 1..=1_000_000_usize).or(1)?;
        Ok((page - 1) * page_size)
    }

    pub fn read<T>(
        self,
        name: &'static str,
        expected: &str,
        convert: impl FnOnce(&'a Value) -> Option<T>,
    ) -> Argument<T> {
        let sent = self.0.get(name).filter(|value| !value.is_null());
        let value = sent.map(|sent| convert(sent).ok_or_else(|| Refusal::invalid(name, expected)));
        Argument {
            name,
            value: value.transpose(),
        }
    }
}

impl<T> Argument<T> {
    pub fn required(self) -> Result<T, Refusal> {
        self.value?.ok_or(Refusal::Missing(self.name))
    }

    pub fn optional(self) -> Result<Option<T>, Refusal> {
        self.value
    }

    pub fn or(self, default: T) -> Result<T, Refusal> {
        Ok(self.value?.unwrap_or(default))
    }
}

/// A number or a boolean, with or without quotes around it.
pub(crate) fn scalar<T: FromStr>(value: &Value) -> Option<T> {
    match value {
        Value::String(text) => text.parse().ok(),
        other => other.to_string().parse().ok(),
    }
}
