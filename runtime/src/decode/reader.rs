//! The serde deserializer over the tape: the type asks, and the value is read as that if it can be.
//!
//! One deserializer serves both formats and every position, so that a user's type is compiled for
//! it once. The generic methods only dispatch; the work is in functions that are not generic.

use std::iter;

use serde::de::value::MapDeserializer;
use serde::de::{Deserializer, Expected, Visitor};

use super::blank::{Blank, Offer, Owner};
use super::document::{Document, Kind, Slot};
use super::entries::Entries;
use super::flattened::KeyAsked;
use super::items::Items;
use super::scalar::{self, Found, Number};
use super::session::Session;
use super::variant::Variant;
use super::{DecodeError, compact, flattened};
use crate::{Decimal, JsonText, RawJson, Timestamp};

/// The newtype name by which `serde_json::value::RawValue` asks for JSON text.
const RAW_VALUE_TOKEN: &str = "$serde_json::private::RawValue";

/// A value on the tape. serde gets it by reference, which fits in a register.
pub(super) struct Reader<'s, 'de> {
    pub(super) session: &'s Session<'de>,
    pub(super) slot: &'s Slot,
    pub(super) index: usize,
    pub(super) role: Role,
    /// The value is this blank, on offer to the type inside an `Option`.
    pub(super) offered: Option<Blank>,
}

/// How a reader came to its value, where that changes what the value means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// The only child of an XML element that is read as a list. The item may be that element.
    OnlyChild {
        parent: usize,
    },
    /// An XML element that is read as a list of itself, and so cannot be one again.
    OwnItem,
    /// A bare list that is read as its own wrapper's field, and so cannot be that wrapper again.
    Unwrapped,
    /// The key of an object that is read as a map.
    Key,
}

impl<'s, 'de> Reader<'s, 'de> {
    #[inline]
    pub(super) fn new(session: &'s Session<'de>, index: usize) -> Self {
        Self {
            session,
            slot: session.document.slot(index),
            index,
            role: Role::Plain,
            offered: None,
        }
    }

    #[inline]
    pub(super) fn key(&self) -> &'de str {
        self.session.document.text(self.slot.key)
    }

    #[inline]
    pub(super) fn blank(&self) -> Option<Blank> {
        Blank::of(self.session.document, self.as_scalar())
    }

    /// The slot to read one value from. Copies of an XML element that agree count as one.
    #[inline]
    fn as_scalar(&self) -> &Slot {
        match self.slot.kind {
            Kind::Array => (self.session.document.agreed_copy(self.index)).unwrap_or(self.slot),
            _ => self.slot,
        }
    }

    pub(super) fn first_child(&self) -> Self {
        Self::new(self.session, self.index + 1)
    }

    #[inline]
    pub(super) fn text(&self, expected: &dyn Expected) -> Result<&'de str, DecodeError> {
        if self.slot.kind.has_text() {
            Ok(self.session.document.text(self.slot.text))
        } else {
            self.text_of_copies(expected)
        }
    }

    #[cold]
    fn text_of_copies(&self, expected: &dyn Expected) -> Result<&'de str, DecodeError> {
        let document = self.session.document;
        match document.agreed_copy(self.index) {
            Some(copy) => Ok(document.text(copy.text)),
            None if document.is_run(self.index) => Err(DecodeError::mismatch(
                expected,
                "the element more than once, with different content",
            )),
            None => Err(self.mismatch(expected)),
        }
    }

    #[inline]
    fn scalar<T>(
        &self,
        expected: &dyn Expected,
        parse: impl FnOnce(&str) -> Result<T, Found>,
    ) -> Result<T, DecodeError> {
        parse(self.text(expected)?).map_err(|found| match self.slot.kind {
            Kind::Bool => self.mismatch(expected),
            _ => DecodeError::mismatch(expected, found),
        })
    }

    #[cold]
    pub(super) fn mismatch(&self, expected: &dyn Expected) -> DecodeError {
        DecodeError::mismatch(expected, self.slot.kind.described())
    }

    /// Takes this value's text, at any depth, out of an error that arose from reading it.
    #[cold]
    pub(super) fn conceal(&self, error: DecodeError) -> DecodeError {
        // An error with a path has been through here already, for the value that caused it.
        if !error.path().is_empty() {
            return error;
        }
        let document = self.session.document;
        (self.index..self.index + self.slot.width())
            .map(|index| document.slot(index))
            .filter(|slot| slot.kind.has_text())
            .fold(error, |error, slot| error.without(document.text(slot.text)))
    }

    /// Turns down empty text on behalf of a type that would accept it only as a tolerance.
    #[inline]
    fn refuse_offered_text(&self) -> Result<&Self, DecodeError> {
        match self.offered {
            Some(Blank::String | Blank::Element) => Err(DecodeError::unset()),
            _ => Ok(self),
        }
    }

    #[inline]
    fn visit_text<V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, DecodeError> {
        let text = self.text(&visitor)?;
        visitor.visit_borrowed_str(text)
    }

    #[inline]
    fn note_key_asked(&self, how: KeyAsked) {
        if self.role == Role::Key {
            self.session.hidden_fields.note_key_asked(how);
        }
    }

    #[inline]
    fn read_time<V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, DecodeError> {
        match (self.offered, self.slot.kind) {
            (Some(_), _) => return Err(DecodeError::unset()),
            (None, Kind::Number) => self.deserialize_i64(visitor),
            (None, _) => self.visit_text(visitor),
        }
        .map_err(DecodeError::vouched_for)
    }

    /// Reads a struct or a struct variant.
    #[inline]
    pub(super) fn read_entries<V: Visitor<'de>>(
        &self,
        variant: Option<&'static str>,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DecodeError> {
        let mut entries = Entries::new(self, fields, Owner::of::<V>(variant));
        entries.settle(self, &visitor)?;
        let outcome = visitor.visit_map(&mut entries);
        entries.finish(self)?;
        outcome
    }

    /// Some reports send an object or a list where text is described. In XML it would be a
    /// seller's own markup, which has lost its text by now.
    #[cold]
    fn in_place_of_text(&self, expected: &dyn Expected) -> Result<String, DecodeError> {
        if self.slot.kind.has_children() && !self.session.document.is_xml() {
            Ok(self.to_json())
        } else {
            self.text_of_copies(expected).map(str::to_owned)
        }
    }

    fn to_json(&self) -> String {
        compact::to_json(self.session.document, self.slot, self.index)
    }
}

/// `null`, `""`, `{}` or `[]`: each gateway has its own way to send an empty list or object.
pub(super) fn is_empty(document: &Document<'_>, slot: &Slot) -> bool {
    if slot.kind.has_children() {
        slot.children() == 0
    } else {
        Blank::of(document, slot).is_some_and(|blank| blank != Blank::ZeroTime)
    }
}

macro_rules! read_scalars {
    ($($method:ident => $visit:ident($parse:expr),)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
            let value = self.scalar(&visitor, $parse)?;
            visitor.$visit(value)
        }
    )*};
}

impl<'de> Deserializer<'de> for &Reader<'_, 'de> {
    type Error = DecodeError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        self.note_key_asked(KeyAsked::ToCopy);
        match self.slot.kind {
            Kind::Null => visitor.visit_unit(),
            Kind::Bool => self.deserialize_bool(visitor),
            Kind::Number => match Number::of(self.text(&visitor)?) {
                Number::Unsigned(number) => visitor.visit_u64(number),
                Number::Signed(number) => visitor.visit_i64(number),
                Number::Float(number) => visitor.visit_f64(number),
                Number::TooLong => self.deserialize_string(visitor),
            },
            Kind::String | Kind::XmlText => self.deserialize_string(visitor),
            Kind::Array => self.deserialize_seq(visitor),
            Kind::Object | Kind::XmlParent => self.deserialize_map(visitor),
        }
    }

    read_scalars! {
        deserialize_bool => visit_bool(scalar::boolean),
        deserialize_i8 => visit_i8(scalar::integer),
        deserialize_i16 => visit_i16(scalar::integer),
        deserialize_i32 => visit_i32(scalar::integer),
        deserialize_i64 => visit_i64(scalar::integer),
        deserialize_i128 => visit_i128(scalar::integer),
        deserialize_u8 => visit_u8(scalar::integer),
        deserialize_u16 => visit_u16(scalar::integer),
        deserialize_u32 => visit_u32(scalar::integer),
        deserialize_u64 => visit_u64(scalar::integer),
        deserialize_u128 => visit_u128(scalar::integer),
        deserialize_f32 => visit_f32(scalar::float),
        deserialize_f64 => visit_f64(scalar::float),
    }

    fn deserialize_char<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        self.deserialize_str(visitor)
    }

    /// Types that parse their text, such as enums, ask for a `str`; those that keep it, a `String`.
    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        self.refuse_offered_text()?.visit_text(visitor)
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        if self.slot.kind.has_text() {
            return visitor.visit_borrowed_str(self.session.document.text(self.slot.text));
        }
        let json = self.in_place_of_text(&visitor)?;
        visitor.visit_string(json)
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        self.note_key_asked(KeyAsked::AsField);
        self.visit_text(visitor)
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        if self.slot.kind.has_text() {
            let text = self.text(&visitor)?;
            visitor.visit_borrowed_bytes(text.as_bytes())
        } else {
            self.deserialize_seq(visitor)
        }
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        self.deserialize_bytes(visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        let Some(blank) = self.blank() else {
            return visitor.visit_some(self);
        };
        let offer = Offer {
            blank,
            field: None,
            owner: Owner::of::<V>(None),
        };
        if blank == Blank::Null || self.session.was_declined(offer) {
            return visitor.visit_none();
        }
        let offered = Reader {
            offered: Some(blank),
            ..*self
        };
        visitor.visit_some(&offered).inspect_err(|error| {
            // Only a time is unset by a zero. For another type it is a value that does not fit.
            if blank != Blank::ZeroTime || error.is_unset() {
                self.session.note_declined(offer, self.index);
            }
        })
    }

    /// `()` says that the caller has no use for the value, whatever it is.
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, DecodeError> {
        visitor.visit_unit()
    }

    #[inline]
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        visitor.visit_unit()
    }

    #[expect(
        clippy::inline_always,
        reason = "`name` is a constant at each call, so only one arm is compiled"
    )]
    #[inline(always)]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, DecodeError> {
        match name {
            Timestamp::TOKEN => self.read_time(visitor),
            Decimal::TOKEN => self.visit_text(visitor).map_err(DecodeError::vouched_for),
            JsonText::TOKEN if self.slot.kind.has_text() => self.deserialize_str(visitor),
            JsonText::TOKEN | RawJson::TOKEN => visitor.visit_string(self.to_json()),
            RAW_VALUE_TOKEN => {
                visitor.visit_map(MapDeserializer::new(iter::once((name, self.to_json()))))
            }
            _ => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        let mut items = Items::of(self, &visitor)?;
        let value = visitor.visit_seq(&mut items)?;
        items.finish()?;
        Ok(value)
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, DecodeError> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, DecodeError> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        flattened::read_map(self, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DecodeError> {
        self.read_entries(None, fields, visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DecodeError> {
        let variant = Variant::of(self.refuse_offered_text()?, variants, &visitor)?;
        visitor.visit_enum(variant)
    }
}
