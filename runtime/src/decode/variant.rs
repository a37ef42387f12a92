//! Finds the variant of a plain serde enum.

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Expected, VariantAccess, Visitor};

use super::DecodeError;
use super::reader::Reader;

/// A variant's name, either alone or as the one key of an object that holds its content.
pub(super) struct Variant<'s, 'de> {
    name: &'de str,
    content: Option<Reader<'s, 'de>>,
    variants: &'static [&'static str],
}

impl<'s, 'de> Variant<'s, 'de> {
    pub(super) fn of(
        value: &Reader<'s, 'de>,
        variants: &'static [&'static str],
        expected: &dyn Expected,
    ) -> Result<Self, DecodeError> {
        if value.slot.kind.has_entries() && value.slot.children() == 1 {
            let content = value.first_child();
            return Ok(Self {
                name: content.key(),
                content: Some(content),
                variants,
            });
        }
        Ok(Self {
            name: value.text(expected)?,
            content: None,
            variants,
        })
    }

    fn read<T>(
        self,
        read: impl FnOnce(&Reader<'s, 'de>) -> Result<T, DecodeError>,
    ) -> Result<T, DecodeError> {
        let content = self
            .content
            .ok_or_else(|| DecodeError::mismatch(&"a variant with content", "text"))?;
        read(&content).map_err(|error| content.conceal(error).under_key(self.name))
    }
}

impl<'de> EnumAccess<'de> for Variant<'_, 'de> {
    type Error = DecodeError;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Self), DecodeError> {
        Ok((
            seed.deserialize(BorrowedStrDeserializer::<DecodeError>::new(self.name))?,
            self,
        ))
    }
}

impl<'de> VariantAccess<'de> for Variant<'_, 'de> {
    type Error = DecodeError;

    fn unit_variant(self) -> Result<(), DecodeError> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<S::Value, DecodeError> {
        self.read(|content| seed.deserialize(content))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, DecodeError> {
        self.read(|content| content.deserialize_seq(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DecodeError> {
        let variant = self
            .variants
            .iter()
            .copied()
            .find(|&name| name == self.name);
        self.read(|content| content.read_entries(variant, fields, visitor))
    }
}
