//! Reads a time, for which a bare count can mean seconds or milliseconds.

use serde::de::{Deserializer, Visitor};

use super::document::Kind;
use super::doubts::Doubt;
use super::reader::Reader;
use super::{DecodeError, scalar};
use crate::value::Count;

impl<'de> Reader<'_, 'de> {
    #[inline]
    pub(super) fn read_time<V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, DecodeError> {
        if self.offered.is_some() {
            return Err(DecodeError::unset());
        }
        let text = self.text(&visitor)?;
        let is_short = text.len() <= Count::MOST_DIGITS_OF_SECONDS;
        match is_short.then(|| self.count_in_nanos(text)).flatten() {
            Some(nanos) => visitor.visit_i128(nanos),
            None if self.slot.kind == Kind::Number => self.deserialize_i64(visitor),
            None => visitor.visit_borrowed_str(text),
        }
        .map_err(DecodeError::vouched_for)
    }

    /// `Timestamp` would read the count the same way, but could not say where it had to guess.
    fn count_in_nanos(&self, text: &str) -> Option<i128> {
        let Count::Nanos(nanos, guess) = Count::of(scalar::integer(text).ok()?) else {
            return None;
        };
        if let Some(guess) = guess {
            self.session.doubts.note(self.index, Doubt::Time(guess));
        }
        Some(nanos)
    }
}
