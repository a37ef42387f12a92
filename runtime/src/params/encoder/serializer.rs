//! serde's data model, as the [`Encoder`] writes it.

use std::any::type_name;
use std::fmt;

use serde::ser::{self, Serialize};

use super::{Disguise, Encoder, Place};
use crate::params::compound::{Compound, Shape};
use crate::params::{Unsendable, foreign};
use crate::{Decimal, JsonText, Timestamp};

macro_rules! serialize_integers {
    ($($method:ident: $integer:ty,)*) => {$(
        fn $method(self, number: $integer) -> Result<(), Unsendable> {
            self.number(itoa::Buffer::new().format(number))
        }
    )*};
}

impl<'a> ser::Serializer for &'a mut Encoder {
    type Ok = ();
    type Error = Unsendable;
    type SerializeSeq = Compound<'a>;
    type SerializeTuple = Compound<'a>;
    type SerializeTupleStruct = Compound<'a>;
    type SerializeTupleVariant = Compound<'a>;
    type SerializeMap = Compound<'a>;
    type SerializeStruct = Compound<'a>;
    type SerializeStructVariant = Compound<'a>;

    serialize_integers! {
        serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64,
        serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64,
        serialize_u128: u128,
    }

    fn serialize_i128(self, number: i128) -> Result<(), Unsendable> {
        match self.disguise.take() {
            Some(Disguise::Time) => self.time(Timestamp::from_unix_nanos(number)),
            _ => self.number(itoa::Buffer::new().format(number)),
        }
    }

    fn serialize_f32(self, number: f32) -> Result<(), Unsendable> {
        self.float(number, number.is_finite())
    }

    fn serialize_f64(self, number: f64) -> Result<(), Unsendable> {
        self.float(number, number.is_finite())
    }

    fn serialize_bool(self, value: bool) -> Result<(), Unsendable> {
        self.bare(if value { "true" } else { "false" });
        Ok(())
    }

    fn serialize_char(self, value: char) -> Result<(), Unsendable> {
        self.string(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_str(self, text: &str) -> Result<(), Unsendable> {
        match self.disguise.take() {
            Some(Disguise::Decimal) => self.number(text),
            Some(Disguise::RawJson) => self.raw_json(text),
            // Another crate's instant, or ours in serde's copy of a flattened enum's variant.
            Some(Disguise::Time) => {
                self.wants_content.set(false);
                self.time(text.parse())
            }
            None => self.string(text),
        }
    }

    fn collect_str<T: fmt::Display + ?Sized>(self, value: &T) -> Result<(), Unsendable> {
        self.displayed(&value.to_string(), type_name::<T>())
    }

    fn serialize_bytes(self, _: &[u8]) -> Result<(), Unsendable> {
        Err(Unsendable::because("bytes are sent as a `kaifang::File`"))
    }

    fn serialize_none(self) -> Result<(), Unsendable> {
        self.is_unset = self.depth == 0;
        match self.place {
            Place::Key => Err(self.not_a_scalar()),
            _ => Ok(()),
        }
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Unsendable> {
        self.value(value)
    }

    /// An explicit `null`, unlike `None`, is sent where JSON can say it.
    fn serialize_unit(self) -> Result<(), Unsendable> {
        if self.place == Place::Json {
            self.text.push_str("null");
        }
        self.serialize_none()
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<(), Unsendable> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
    ) -> Result<(), Unsendable> {
        self.string(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        content: &T,
    ) -> Result<(), Unsendable> {
        match name {
            JsonText::TOKEN => return self.json_text(content),
            Decimal::TOKEN => self.disguise = Some(Disguise::Decimal),
            Timestamp::TOKEN => {
                self.disguise = Some(Disguise::Time);
                self.wants_content.set(true);
            }
            _ => {}
        }
        self.value(content)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<(), Unsendable> {
        let mut object = Compound::open(self, Shape::Object, None)?;
        object.member(variant, value)?;
        object.close()
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound<'a>, Unsendable> {
        Compound::open(self, Shape::List, None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound<'a>, Unsendable> {
        Compound::open(self, Shape::List, None)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Compound<'a>, Unsendable> {
        Compound::open(self, Shape::List, None)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound<'a>, Unsendable> {
        Compound::open(self, Shape::List, Some(variant))
    }

    fn serialize_map(self, length: Option<usize>) -> Result<Compound<'a>, Unsendable> {
        let respells = self.encoding.dialect.camel_case;
        let mut map = Compound::open(self, Shape::Object, None)?;
        map.may_be_struct = respells && length.is_none();
        Ok(map)
    }

    fn serialize_struct(self, name: &'static str, len: usize) -> Result<Compound<'a>, Unsendable> {
        let shape = match (name, len) {
            foreign::SYSTEM_TIME => Shape::SystemTime(0),
            // This is how serde_json passes a `RawValue`, or a `Number` of arbitrary precision.
            _ if name.starts_with("$serde_json::private::") => Shape::RawJson,
            _ => Shape::Object,
        };
        let mut object = Compound::open(self, shape, None)?;
        object.may_be_duration = (name, len) == foreign::DURATION;
        Ok(object)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound<'a>, Unsendable> {
        Compound::open(self, Shape::Object, Some(variant))
    }

    fn is_human_readable(&self) -> bool {
        !self.wants_content.take()
    }
}
