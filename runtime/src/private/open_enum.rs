//! Reads the wire value of an `#[open_enum]`, so that no enum needs a visitor of its own.

use std::fmt;
use std::marker::PhantomData;

use serde::Deserializer;
use serde::de::{Error, Unexpected, Visitor};

pub fn read_integer_enum<'de, D: Deserializer<'de>, T: From<i64>>(input: D) -> Result<T, D::Error> {
    input.deserialize_i64(Integer).map(T::from)
}

/// Asks for a `str`, not a `String`: a known value needs no allocation, and the decoder then reads
/// `""` in an `Option` as `None`.
pub fn read_text_enum<'de, D, T>(input: D) -> Result<T, D::Error>
where
    D: Deserializer<'de>,
    T: for<'a> From<&'a str>,
{
    input.deserialize_str(Text(PhantomData))
}

struct Integer;

impl Visitor<'_> for Integer {
    type Value = i64;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an integer code")
    }

    fn visit_i64<E: Error>(self, code: i64) -> Result<i64, E> {
        Ok(code)
    }

    fn visit_u64<E: Error>(self, code: u64) -> Result<i64, E> {
        i64::try_from(code).map_err(|_| E::invalid_value(Unexpected::Unsigned(code), &self))
    }

    fn visit_str<E: Error>(self, code: &str) -> Result<i64, E> {
        code.parse()
            .map_err(|_| E::invalid_value(Unexpected::Str(code), &self))
    }
}

struct Text<T>(PhantomData<T>);

impl<T: for<'a> From<&'a str>> Visitor<'_> for Text<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a code as text")
    }

    fn visit_str<E: Error>(self, code: &str) -> Result<T, E> {
        Ok(T::from(code))
    }

    fn visit_i64<E: Error>(self, code: i64) -> Result<T, E> {
        self.visit_str(itoa::Buffer::new().format(code))
    }

    fn visit_u64<E: Error>(self, code: u64) -> Result<T, E> {
        self.visit_str(itoa::Buffer::new().format(code))
    }
}
