//! Finds the entries of a struct or a map in each of the shapes that gateways give it.

use std::collections::HashSet;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{DeserializeSeed, Expected, MapAccess};

use super::DecodeError;
use super::document::{Kind, Slot};
use super::doubts::Doubt;
use super::reader::{Reader, Role};
use super::spelling::{self, Place};
use super::unset::{Blank, Owner, Refusal};

pub(super) struct Entries<'s, 'de> {
    /// The object at first, and then the entry whose key was handed out last.
    current: Reader<'s, 'de>,
    next: usize,
    remaining: usize,
    /// Whether each slot is an entry, and its key alone decides its name, as nearly always.
    is_plain: bool,
    /// Set if a member in camelCase may fill one of the fields.
    respelling: Option<Place<'s, 'de>>,
    /// Whether the type has kept any member, as opposed to skipping it.
    has_kept: bool,
    /// The key under which a bare list is presented to a struct that spells out its wrapper.
    wrapper_key: Option<&'de str>,
    /// Empty for a map.
    fields: &'static [&'static str],
    owner: Owner,
}

impl<'s, 'de> Entries<'s, 'de> {
    /// Takes `object` at face value, which [`Self::settle`] then has to confirm.
    #[inline]
    pub(super) fn new(
        object: &Reader<'s, 'de>,
        fields: &'static [&'static str],
        owner: Owner,
    ) -> Self {
        let session = object.session;
        let is_camel_case = session.document.dialect.camel_case;
        Self {
            current: Reader {
                role: Role::Plain,
                offered: None,
                ..*object
            },
            next: object.index + 1,
            remaining: object.slot.children(),
            is_plain: !session.skips_fields() && !session.spellings.knows_of_twins(),
            respelling: is_camel_case
                .then(|| session.spellings.start(fields))
                .flatten(),
            has_kept: false,
            wrapper_key: None,
            fields,
            owner,
        }
    }

    #[inline]
    pub(super) fn settle(
        &mut self,
        object: &Reader<'s, 'de>,
        expected: &dyn Expected,
    ) -> Result<(), DecodeError> {
        if object.slot.kind == Kind::Object {
            return Ok(());
        }
        self.settle_other_shape(object, expected)
    }

    fn settle_other_shape(
        &mut self,
        object: &Reader<'s, 'de>,
        expected: &dyn Expected,
    ) -> Result<(), DecodeError> {
        if object.role == Role::OnlyChild && self.is_field(object.key()) {
            // A child that is named after one of the item's fields is that field, not the item.
            (self.next, self.remaining) = (object.index, 1);
        } else if object.slot.kind == Kind::XmlParent {
            return self.check_elements(object, expected);
        } else if object.offered == Some(Blank::String) {
            return Err(DecodeError::unset());
        } else if !object.is_empty() {
            let key = wrapper_key(object, self.fields).ok_or_else(|| object.mismatch(expected))?;
            (self.next, self.remaining) = (object.index, 1);
            (self.is_plain, self.wrapper_key) = (false, Some(key));
            self.current.role = Role::Unwrapped;
        }
        Ok(())
    }

    /// Refuses XML whose children would be dropped unseen, for want of a mark that they are a list.
    fn check_elements(
        &self,
        parent: &Reader<'s, 'de>,
        expected: &dyn Expected,
    ) -> Result<(), DecodeError> {
        let document = parent.session.document;
        let mut names = document
            .children(parent.index)
            .map(|child| document.text(document.slot(child).key));
        if self.fields.is_empty() {
            // A struct notices this by itself, but a map would keep the last one only.
            let mut seen = HashSet::new();
            if let Some(name) = names.find(|&name| !seen.insert(name)) {
                return Err(
                    DecodeError::new("the element appears again after others").under_key(name)
                );
            }
        } else if parent.role == Role::OwnItem && !names.any(|name| self.is_field(name)) {
            return Err(DecodeError::mismatch(
                expected,
                "an element with none of its fields",
            ));
        }
        Ok(())
    }

    fn is_field(&self, key: &str) -> bool {
        self.fields.contains(&key)
            || (self.respelling.is_some() && spelling::respelled(self.fields, key).is_some())
    }

    /// Looks back on an object that has been read.
    #[inline]
    pub(super) fn finish(&self, object: &Reader<'s, 'de>) {
        if !self.has_kept || self.fields.is_empty() {
            self.note_doubts(object);
        }
    }

    fn note_doubts(&self, object: &Reader<'s, 'de>) {
        let (document, doubts) = (object.session.document, &object.session.doubts);
        if self.fields.is_empty() {
            return doubts.note_map(object.index);
        }
        let keys = || {
            let members = document.children(object.index);
            members.map(|member| document.text(document.slot(member).key))
        };
        // A gateway may add its request id to a payload that has nothing else to say.
        if object.slot.kind.has_entries()
            && keys().any(|key| !matches!(key, "request_id" | "requestId"))
            && !keys().any(|key| self.is_field(key))
        {
            doubts.note(object.index, Doubt::Misfit(self.owner, self.fields));
        }
    }

    #[inline]
    fn step(&mut self) -> Option<()> {
        self.remaining = self.remaining.checked_sub(1)?;
        self.current.index = self.next;
        self.current.slot = self.current.session.document.slot(self.next);
        self.next += self.current.slot.width();
        Some(())
    }

    /// Moves on to the next entry, and gives its name.
    ///
    /// This is not generic, so the work for each member is compiled once, here, for all types.
    fn next_name(&mut self) -> Option<&'de str> {
        self.step()?;
        let (source, key) = (self.current.session.document.source, self.current.slot.key);
        let name = match &mut self.respelling {
            _ if !self.is_plain => None,
            Some(place) => place.expected_name(source, key),
            None => source.get(key.start()..key.end()),
        };
        name.or_else(|| self.accepted_name())
    }

    /// The name of the first entry, from the current one on, that is not known to be refused.
    #[inline(never)]
    fn accepted_name(&mut self) -> Option<&'de str> {
        let session = self.current.session;
        while !self.is_plain && self.refusal().is_some_and(|refusal| session.knows(refusal)) {
            self.step()?;
        }
        Some(self.name())
    }

    fn key(&self) -> &'de str {
        self.wrapper_key.unwrap_or_else(|| self.current.key())
    }

    /// The key as the type is given it.
    fn name(&mut self) -> &'de str {
        let (Reader { session, index, .. }, key) = (&self.current, self.key());
        match &mut self.respelling {
            Some(place) => session.spellings.name_for(place, key, *index),
            None => key,
        }
    }

    /// A blank that a field cannot hold counts as left out, so that `#[serde(default)]` applies.
    fn refusal(&mut self) -> Option<Refusal> {
        let blank = self
            .current
            .blank()
            .filter(|&blank| blank != Blank::ZeroTime)?;
        let key = self.name();
        let field = self.fields.iter().copied().find(|&field| field == key)?;
        Some(Refusal {
            blank,
            field: Some(field),
            owner: self.owner,
        })
    }

    /// A map's key is read as a value is, so that it can be an id or an enum.
    #[inline(never)]
    fn read_map_key<S: DeserializeSeed<'de>>(
        &self,
        seed: S,
        key: &str,
    ) -> Result<S::Value, DecodeError> {
        let slot = Slot {
            kind: Kind::String,
            text: self.current.slot.key,
            ..*self.current.slot
        };
        let reader = Reader {
            slot: &slot,
            ..self.current
        };
        seed.deserialize(&reader)
            .map_err(|error| error.under_key(key))
    }

    #[cold]
    fn blame(&mut self, error: DecodeError) -> DecodeError {
        if let Some(refusal) = self.refusal() {
            self.current.session.learn(refusal);
        }
        self.current.conceal(error).under_key(self.key())
    }
}

/// `struct Trades { trade: Vec<Trade> }` mirrors a gateway's JSON whose other forms send a bare list.
fn wrapper_key<'de>(list: &Reader<'_, 'de>, fields: &'static [&'static str]) -> Option<&'de str> {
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
        let Some(key) = self.next_name() else {
            return Ok(None);
        };
        if !self.fields.is_empty() {
            return seed
                .deserialize(BorrowedStrDeserializer::new(key))
                .map(Some);
        }
        self.read_map_key(seed, key).map(Some)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<S::Value, DecodeError> {
        // serde skips a member by reading it as `IgnoredAny`, which has no size.
        self.has_kept |= size_of::<S::Value>() > 0;
        seed.deserialize(&self.current)
            .map_err(|error| self.blame(error))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.remaining)
    }
}
