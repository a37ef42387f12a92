//! Walks a reply type and the catalogue's description of that reply side by side.

use std::any::type_name;
use std::cell::RefCell;
use std::collections::BTreeMap;

use serde::de::value::{Error, MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeOwned, Deserializer, Error as _, IntoDeserializer, Visitor};

use crate::catalogue::Param;

/// For each field of each struct met so far, whether some method's description has it. One is
/// enough, since a type such as `Trade` serves several methods that each send a part of it.
#[derive(Default)]
pub struct Fields(RefCell<BTreeMap<String, bool>>);

impl Fields {
    pub fn walk<T: DeserializeOwned>(&self, payload: &Param) -> Result<(), Error> {
        T::deserialize(Walker {
            param: payload,
            fields: self,
        })
        .map(drop)
    }

    pub fn count(&self) -> usize {
        self.0.borrow().len()
    }

    pub fn undescribed(&self) -> Vec<String> {
        let fields = self.0.borrow();
        let missing = fields.iter().filter(|(_, described)| !**described);
        missing.map(|(name, _)| name.clone()).collect()
    }
}

#[derive(Clone, Copy)]
struct Walker<'a> {
    param: &'a Param,
    fields: &'a Fields,
}

impl IntoDeserializer<'_> for Walker<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Walker<'_> {
    type Error = Error;

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let mut described = Vec::new();
        for name in names {
            let param = self.param.child(name);
            let field = format!("{}.{name}", type_name::<V::Value>());
            *self.fields.0.borrow_mut().entry(field).or_default() |= param.is_some();
            described.extend(param.map(|param| (*name, Self { param, ..self })));
        }
        visitor.visit_map(MapDeserializer::new(described.into_iter()))
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if !self.param.is_list() {
            return self.deserialize_any(visitor);
        }
        let element = self.param.is_struct().then_some(self);
        visitor.visit_seq(SeqDeserializer::new(element.into_iter()))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.param.is_struct() {
            visitor.visit_some(self)
        } else {
            visitor.visit_none()
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        // A whole payload may be a flag, which the client has judged.
        if self.param.is_struct() && !self.param.name.is_empty() {
            self.deserialize_any(visitor)
        } else {
            visitor.visit_unit()
        }
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        let (name, ty) = (&self.param.name, type_name::<V::Value>());
        Err(Error::custom(format!(
            "`{name}` is a required scalar or has the wrong shape: {ty}"
        )))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit_struct
        newtype_struct tuple tuple_struct map enum identifier ignored_any
    }
}
