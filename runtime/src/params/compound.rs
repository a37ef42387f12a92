//! Lists and objects, for the [`Encoder`].

use std::borrow::Cow;

use serde::ser::{self, Serialize};

use super::encoder::{Disguise, Encoder, Place};
use super::spelling::{camel_case, is_field_name};
use super::{Rules, Unsendable, foreign};
use crate::Timestamp;
use crate::value::write_quoted;

/// The same limit as for replies. It stops a hostile value before the stack does.
const DEEPEST: usize = 128;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    List,
    Object,
    /// A struct only in form, whose one field is JSON text.
    RawJson,
    /// A struct only in form, with the nanoseconds of the fields that have come.
    SystemTime(i128),
}

/// A list or object being written.
#[derive(Debug)]
pub struct Compound<'a> {
    encoder: &'a mut Encoder,
    shape: Shape,
    /// Where the compound itself stands.
    place: Place,
    /// Whether it is wrapped in `{"variant": ...}`.
    is_variant: bool,
    /// Whether it is a map that gave no length, as a struct with a flattened field is to serde.
    pub(super) may_be_struct: bool,
    /// Whether it has the name and size of std's `Duration`, as a struct of the user's may have.
    pub(super) may_be_duration: bool,
    written: usize,
    /// Where the current entry starts, with its comma, and where its value does.
    entry_start: usize,
    value_start: usize,
}

impl<'a> Compound<'a> {
    pub(super) fn open(
        encoder: &'a mut Encoder,
        shape: Shape,
        variant: Option<&str>,
    ) -> Result<Self, Unsendable> {
        let place = encoder.place;
        match (shape, place, variant) {
            (Shape::RawJson, ..) => encoder.disguise = Some(Disguise::RawJson),
            (Shape::List, Place::Flat, None) if !encoder.encoding.json_lists => {
                encoder.place = Place::Element;
            }
            (Shape::SystemTime(_), ..) => {}
            (_, Place::Json, _) => {
                if let Some(variant) = variant {
                    encoder.text.push('{');
                    write_quoted(&mut encoder.text, variant);
                    encoder.text.push(':');
                }
                encoder
                    .text
                    .push(if shape == Shape::List { '[' } else { '{' });
            }
            _ => return Err(encoder.not_a_scalar()),
        }
        encoder.depth += usize::from(matches!(shape, Shape::List | Shape::Object));
        encoder.objects += usize::from(shape == Shape::Object);
        if encoder.depth > DEEPEST {
            return Err(Unsendable::because(format!(
                "it is nested more than {DEEPEST} deep"
            )));
        }
        Ok(Self {
            encoder,
            shape,
            place,
            is_variant: variant.is_some(),
            may_be_struct: false,
            may_be_duration: false,
            written: 0,
            entry_start: 0,
            value_start: 0,
        })
    }

    fn start_entry(&mut self) {
        self.entry_start = self.encoder.text.len();
        if self.written > 0 {
            self.encoder.text.push(',');
        }
        self.value_start = self.encoder.text.len();
    }

    fn end_key(&mut self) {
        self.encoder.text.push(':');
        self.value_start = self.encoder.text.len();
    }

    /// A member whose value wrote nothing is left out, but an element keeps its position.
    fn end_entry(&mut self) {
        if self.encoder.text.len() == self.value_start {
            match (self.shape, self.place) {
                (Shape::List, Place::Json) => self.encoder.text.push_str("null"),
                (Shape::List, _) => {}
                _ => return self.encoder.text.truncate(self.entry_start),
            }
        }
        self.written += 1;
    }

    fn value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Unsendable> {
        self.encoder.value(value)?;
        self.end_entry();
        Ok(())
    }

    fn element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Unsendable> {
        if self.written == 0
            && foreign::is::<u8>(typeid::of::<T>())
            && !self.encoder.limits().is_some_and(Rules::holds_numbers)
        {
            return Err(Unsendable::because(foreign::ON_BYTES));
        }
        self.start_entry();
        self.value(value)
    }

    fn field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<(), Unsendable> {
        if self.shape == Shape::RawJson {
            return value.serialize(&mut *self.encoder);
        }
        if let Shape::SystemTime(nanos) = &mut self.shape {
            *nanos += foreign::nanos(name, value)?;
            return Ok(());
        }
        if self.may_be_duration && name == "secs" {
            return Err(Unsendable::because(foreign::ON_DURATION));
        }
        if self.encoder.encoding.dialect.camel_case {
            self.member(&camel_case(name), value)
        } else {
            self.member(name, value)
        }
    }

    pub(super) fn member<T: Serialize + ?Sized>(
        &mut self,
        name: &str,
        value: &T,
    ) -> Result<(), Unsendable> {
        self.start_entry();
        write_quoted(&mut self.encoder.text, name);
        self.end_key();
        self.value(value)
    }

    pub(super) fn close(self) -> Result<(), Unsendable> {
        let encoder = self.encoder;
        if self.shape == Shape::RawJson {
            return Ok(());
        }
        if let Shape::SystemTime(nanos) = self.shape {
            return encoder.time(Timestamp::from_unix_nanos(nanos));
        }
        encoder.depth -= 1;
        encoder.objects -= usize::from(self.shape == Shape::Object);
        encoder.place = self.place;
        if self.place == Place::Json {
            encoder
                .text
                .push(if self.shape == Shape::List { ']' } else { '}' });
            encoder.text.extend(self.is_variant.then_some('}'));
        }
        match &encoder.rules {
            Some(rules) if encoder.depth == 0 => rules.check_items(self.written),
            _ => Ok(()),
        }
    }
}

/// serde asks for the same two bodies under six names.
macro_rules! forward {
    ($($serialize:ident::$method:ident($($name:ident)?) => $to:ident;)*) => {$(
        impl ser::$serialize for Compound<'_> {
            type Ok = ();
            type Error = Unsendable;

            fn $method<T: Serialize + ?Sized>(
                &mut self,
                $($name: &'static str,)?
                value: &T,
            ) -> Result<(), Unsendable> {
                self.$to($($name,)? value)
            }

            fn end(self) -> Result<(), Unsendable> {
                self.close()
            }
        }
    )*};
}

forward! {
    SerializeSeq::serialize_element() => element;
    SerializeTuple::serialize_element() => element;
    SerializeTupleStruct::serialize_field() => element;
    SerializeTupleVariant::serialize_field() => element;
    SerializeStruct::serialize_field(name) => field;
    SerializeStructVariant::serialize_field(name) => field;
}

impl ser::SerializeMap for Compound<'_> {
    type Ok = ();
    type Error = Unsendable;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Unsendable> {
        self.start_entry();
        self.encoder.place = Place::Key;
        self.encoder.value(key)?;
        if self.may_be_struct && is_field_name::<T>() {
            let quoted = self.encoder.text.split_off(self.value_start);
            match quoted.get(1..quoted.len() - 1).map(camel_case) {
                Some(Cow::Owned(name)) => write_quoted(&mut self.encoder.text, &name),
                _ => self.encoder.text.push_str(&quoted),
            }
        }
        self.encoder.place = Place::Json;
        self.end_key();
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Unsendable> {
        self.value(value)
    }

    fn end(self) -> Result<(), Unsendable> {
        self.close()
    }
}
