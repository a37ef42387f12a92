//! Finds the items of a list, the entries of an object and the variant of an enum, in each of the
//! shapes that gateways give them.

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Expected, MapAccess, SeqAccess, VariantAccess,
    Visitor,
};

use super::DecodeError;
use super::document::{Kind, Slot};
use super::reader::{Reader, Role};
use super::unset::{Blank, Refusal, Session};

impl Reader<'_, '_> {
    fn first_child(self) -> Self {
        Reader::new(self.session, self.index + 1)
    }

    /// `null`, `""`, `{}` or `[]`: each gateway has its own way to send an empty list or object.
    fn is_empty(self) -> bool {
        if self.slot.kind.has_children() {
            self.slot.children() == 0
        } else {
            self.blank().is_some_and(|blank| blank != Blank::ZeroTime)
        }
    }
}

pub(super) struct Items<'s, 'de> {
    session: &'s Session<'de>,
    next: usize,
    position: usize,
    count: usize,
    role: Role,
}

impl<'s, 'de> Items<'s, 'de> {
    pub(super) fn of(list: Reader<'s, 'de>, expected: &dyn Expected) -> Result<Self, DecodeError> {
        let items = |next, count, role| Self {
            session: list.session,
            next,
            position: 0,
            count,
            role,
        };
        let children = |array: Reader| items(array.index + 1, array.slot.children(), Role::Plain);
        let only_child = (list.slot.children() == 1).then(|| list.first_child());
        Ok(match (list.slot.kind, only_child) {
            (Kind::Array, _) => children(list),
            _ if list.offered == Some(Blank::String) => return Err(DecodeError::unset()),
            _ if list.is_empty() => items(0, 0, Role::Plain),
            // TOP wraps a list in an object, under a key that depends on the items' type.
            (_, Some(inner)) if inner.slot.kind == Kind::Array => children(inner),
            (Kind::Object, Some(inner)) if inner.is_empty() => items(0, 0, Role::Plain),
            // Without `list="true"`, nothing in XML tells a list of one from its item.
            (Kind::XmlParent, Some(inner)) => items(inner.index, 1, Role::OnlyChild),
            (Kind::XmlParent | Kind::XmlText, None) if list.role != Role::OwnItem => {
                items(list.index, 1, Role::OwnItem)
            }
            _ => return Err(list.mismatch(expected)),
        })
    }

    /// A tuple or an array stops at its own length, and must not drop the rest unseen.
    pub(super) fn finish(&self) -> Result<(), DecodeError> {
        let Self {
            position, count, ..
        } = self;
        if position == count {
            return Ok(());
        }
        Err(DecodeError::new(format_args!(
            "expected {position} items, found {count}"
        )))
    }
}

impl<'de> SeqAccess<'de> for Items<'_, 'de> {
    type Error = DecodeError;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, DecodeError> {
        if self.position == self.count {
            return Ok(None);
        }
        let item = Reader {
            role: self.role,
            ..Reader::new(self.session, self.next)
        };
        self.next += item.slot.width();
        self.position += 1;
        match seed.deserialize(item) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(item.conceal(error).under_index(self.position - 1)),
        }
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.count - self.position)
    }
}

pub(super) struct Entries<'s, 'de> {
    /// The entry whose key was handed out last.
    current: Reader<'s, 'de>,
    next: usize,
    remaining: usize,
    /// The key under which a bare list is presented to a struct that spells out its wrapper.
    wrapper_key: Option<&'de str>,
    /// Empty for a map.
    fields: &'static [&'static str],
    visitor: &'static str,
}

impl<'s, 'de> Entries<'s, 'de> {
    pub(super) fn of(
        mut object: Reader<'s, 'de>,
        fields: &'static [&'static str],
        visitor: &'static str,
        expected: &dyn Expected,
    ) -> Result<Self, DecodeError> {
        // A child that is named after one of the item's fields is that field, not the item.
        if object.role == Role::OnlyChild && fields.contains(&object.key()) {
            object = Reader::new(object.session, object.index - 1);
        }
        let mut entries = Self {
            current: object,
            next: object.index + 1,
            remaining: object.slot.children(),
            wrapper_key: None,
            fields,
            visitor,
        };
        if object.offered == Some(Blank::String) {
            return Err(DecodeError::unset());
        }
        if !object.slot.kind.has_entries() && !object.is_empty() {
            let key = wrapper_key(object, fields).ok_or_else(|| object.mismatch(expected))?;
            (entries.wrapper_key, entries.next, entries.remaining) = (Some(key), object.index, 1);
        }
        Ok(entries)
    }

    #[inline]
    fn advance(&mut self) -> Option<&'de str> {
        loop {
            self.remaining = self.remaining.checked_sub(1)?;
            self.current = Reader::new(self.current.session, self.next);
            self.next += self.current.slot.width();
            let session = self.current.session;
            if !(session.skips_fields() && self.refusal().is_some_and(|it| session.knows(it))) {
                return Some(self.key());
            }
        }
    }

    #[inline]
    fn key(&self) -> &'de str {
        self.wrapper_key.unwrap_or_else(|| self.current.key())
    }

    /// A blank that a field cannot hold counts as left out, so that `#[serde(default)]` applies.
    fn refusal(&self) -> Option<Refusal> {
        let blank = self
            .current
            .blank()
            .filter(|&blank| blank != Blank::ZeroTime)?;
        let key = self.key();
        let field = self.fields.iter().copied().find(|&field| field == key)?;
        Some(Refusal {
            blank,
            field: Some(field),
            visitor: self.visitor,
        })
    }

    #[cold]
    fn blame_value(&self, error: DecodeError) -> DecodeError {
        if let Some(refusal) = self.refusal() {
            self.current.session.learn(refusal);
        }
        self.current.conceal(error).under_key(self.key())
    }
}

/// `struct Trades { trade: Vec<Trade> }` mirrors TOP's JSON, whose other two forms send a bare list.
fn wrapper_key<'de>(list: Reader<'_, 'de>, fields: &'static [&'static str]) -> Option<&'de str> {
    // A struct that holds itself would otherwise be offered the same list for ever.
    if list.slot.kind != Kind::Array || list.role == Role::Unwrapped {
        return None;
    }
    let item_name = list.first_child().key();
    match fields {
        _ if fields.contains(&item_name) => Some(item_name),
        [only] => Some(only),
        _ => None,
    }
}

impl<'de> MapAccess<'de> for Entries<'_, 'de> {
    type Error = DecodeError;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, DecodeError> {
        let Some(key) = self.advance() else {
            return Ok(None);
        };
        if !self.fields.is_empty() {
            return seed
                .deserialize(BorrowedStrDeserializer::new(key))
                .map(Some);
        }
        // A map's key is read as a value is, so that it can be an id or an enum.
        let slot = Slot {
            kind: Kind::String,
            text: self.current.slot.key,
            ..*self.current.slot
        };
        match seed.deserialize(Reader {
            slot: &slot,
            ..self.current
        }) {
            Ok(key) => Ok(Some(key)),
            Err(error) => Err(error.under_key(key)),
        }
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<S::Value, DecodeError> {
        let role = if self.wrapper_key.is_some() {
            Role::Unwrapped
        } else {
            Role::Plain
        };
        seed.deserialize(Reader {
            role,
            ..self.current
        })
        .map_err(|error| self.blame_value(error))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.remaining)
    }
}

/// A variant's name, either alone or as the one key of an object that holds its content.
pub(super) struct Variant<'s, 'de> {
    name: &'de str,
    content: Option<Reader<'s, 'de>>,
}

impl<'s, 'de> Variant<'s, 'de> {
    pub(super) fn of(value: Reader<'s, 'de>, expected: &dyn Expected) -> Result<Self, DecodeError> {
        if value.slot.kind.has_entries() && value.slot.children() == 1 {
            let content = value.first_child();
            return Ok(Self {
                name: content.key(),
                content: Some(content),
            });
        }
        Ok(Self {
            name: value.text(expected)?,
            content: None,
        })
    }

    fn read<T>(
        self,
        read: impl FnOnce(Reader<'s, 'de>) -> Result<T, DecodeError>,
    ) -> Result<T, DecodeError> {
        let content = self
            .content
            .ok_or_else(|| DecodeError::mismatch(&"a variant with content", "text"))?;
        read(content).map_err(|error| content.conceal(error).under_key(self.name))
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
        self.read(|content| content.deserialize_struct("", fields, visitor))
    }
}
