//! The serde serializer behind `flatten`: each member of a struct or a map becomes a parameter.

use serde::ser::{self, Impossible, Serialize};

use super::foreign::{DURATION, SYSTEM_TIME};
use super::spelling::{camel_case, is_field_name};
use super::{Rules, Unsendable, Writer};

/// Hands each member of a value to the [`Writer`], as if it were a field of the request.
#[derive(Debug)]
pub struct Flattener<'a> {
    writer: &'a mut Writer,
    /// The keys on the flattened field, which hold for each member.
    rules: Option<Rules>,
    /// The key of the map's entry whose value comes next.
    key: String,
    /// Whether the map may be a struct with `#[serde(flatten)]`, which has no length.
    may_be_struct: bool,
}

impl<'a> Flattener<'a> {
    pub(super) fn new(writer: &'a mut Writer, rules: Option<Rules>) -> Self {
        Self {
            writer,
            rules,
            key: String::new(),
            may_be_struct: false,
        }
    }

    fn put<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<(), Unsendable> {
        if name.trim().is_empty() {
            return Err(Unsendable::because("one of its keys is blank"));
        }
        if let Some(mut rules) = self.rules {
            rules.for_member = true;
            self.writer.rules(rules);
        }
        self.writer.put(name, &value);
        Ok(())
    }

    fn put_field<T: Serialize + ?Sized>(
        &mut self,
        name: &str,
        value: &T,
    ) -> Result<(), Unsendable> {
        if self.writer.is_camel_case() {
            self.put(&camel_case(name), value)
        } else {
            self.put(name, value)
        }
    }
}

fn no_members<T>() -> Result<T, Unsendable> {
    Err(Unsendable::because(
        "only a struct or a map has fields to flatten",
    ))
}

macro_rules! refuse {
    ($($method:ident($($argument:ty),*) -> $ok:ty;)*) => {$(
        fn $method(self, $(_: $argument),*) -> Result<$ok, Unsendable> {
            no_members()
        }
    )*};
}

type Never = Impossible<(), Unsendable>;

impl ser::Serializer for Flattener<'_> {
    type Ok = ();
    type Error = Unsendable;
    type SerializeSeq = Never;
    type SerializeTuple = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Never;

    refuse! {
        serialize_bool(bool) -> ();
        serialize_i8(i8) -> ();
        serialize_i16(i16) -> ();
        serialize_i32(i32) -> ();
        serialize_i64(i64) -> ();
        serialize_u8(u8) -> ();
        serialize_u16(u16) -> ();
        serialize_u32(u32) -> ();
        serialize_u64(u64) -> ();
        serialize_f32(f32) -> ();
        serialize_f64(f64) -> ();
        serialize_char(char) -> ();
        serialize_str(&str) -> ();
        serialize_bytes(&[u8]) -> ();
        serialize_unit_variant(&'static str, u32, &'static str) -> ();
        serialize_seq(Option<usize>) -> Never;
        serialize_tuple(usize) -> Never;
        serialize_tuple_struct(&'static str, usize) -> Never;
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Never;
    }

    fn serialize_none(self) -> Result<(), Unsendable> {
        Ok(())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Unsendable> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<(), Unsendable> {
        Ok(())
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<(), Unsendable> {
        Ok(())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        content: &T,
    ) -> Result<(), Unsendable> {
        content.serialize(self)
    }

    /// As in serde, the variant names the one parameter.
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        mut self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<(), Unsendable> {
        self.put(variant, value)
    }

    fn serialize_map(mut self, len: Option<usize>) -> Result<Self, Unsendable> {
        self.may_be_struct = len.is_none();
        Ok(self)
    }

    fn serialize_struct(self, name: &'static str, len: usize) -> Result<Self, Unsendable> {
        // These are structs only in form.
        if name.starts_with("$serde_json::private::")
            || matches!((name, len), SYSTEM_TIME | DURATION)
        {
            return no_members();
        }
        Ok(self)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        _: &'static str,
        _: usize,
    ) -> Result<Never, Unsendable> {
        Err(Unsendable::because(
            "a variant's fields are flattened only if its enum has `#[serde(untagged)]` or a `tag`",
        ))
    }
}

impl ser::SerializeStruct for Flattener<'_> {
    type Ok = ();
    type Error = Unsendable;

    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &T,
    ) -> Result<(), Unsendable> {
        self.put_field(name, value)
    }

    fn end(self) -> Result<(), Unsendable> {
        Ok(())
    }
}

impl ser::SerializeMap for Flattener<'_> {
    type Ok = ();
    type Error = Unsendable;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Unsendable> {
        self.key = self.writer.spell_key(&key)?;
        if self.may_be_struct && is_field_name::<T>() && self.writer.is_camel_case() {
            self.key = camel_case(&self.key).into_owned();
        }
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Unsendable> {
        let name = std::mem::take(&mut self.key);
        self.put(&name, value)
    }

    fn end(self) -> Result<(), Unsendable> {
        Ok(())
    }
}
