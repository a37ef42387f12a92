//! Reads a time, for which a bare count can mean seconds or milliseconds.

use serde::de::{Deserializer, Visitor};

use super::DecodeError;
use super::document::Kind;
use super::reader::Reader;
use crate::value::is_compact_date;

/// As seconds, a count with more digits is past the year 9999; as milliseconds, it is after 2000.
const MOST_DIGITS_OF_SECONDS: u32 = 12;

impl<'de> Reader<'_, 'de> {
    #[inline]
    pub(super) fn read_time<V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, DecodeError> {
        if self.offered.is_some() {
            return Err(DecodeError::unset());
        }
        match self.count_in_nanos() {
            Some(nanos) => visitor.visit_i128(nanos),
            None if self.slot.kind == Kind::Number => self.deserialize_i64(visitor),
            None => self.deserialize_string(visitor),
        }
        .map_err(DecodeError::vouched_for)
    }

    /// A count whose unit the platform settles. Any other spelling is left to `Timestamp` itself.
    fn count_in_nanos(&self) -> Option<i128> {
        let document = self.session.document;
        if !document.dialect.seconds || !self.slot.kind.has_text() {
            return None;
        }
        let count: i64 = super::scalar::integer(document.text(self.slot.text)).ok()?;
        let is_short = count.unsigned_abs().checked_ilog10()? < MOST_DIGITS_OF_SECONDS;
        (is_short && !is_compact_date(count)).then(|| i128::from(count) * 1_000_000_000)
    }
}
