//! Finds the entries of a struct or a map in each of the shapes that gateways give it.

use std::collections::HashSet;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{DeserializeSeed, Expected, MapAccess};

use super::blank::{Blank, Offer, Owner};
use super::camel_case::Cursor;
use super::document::{Document, Kind, Slot};
use super::reader::{Reader, Role, is_empty};
use super::{DecodeError, Node, is_same_name, misfit};

pub(super) struct Entries<'s, 'de> {
    /// The object at first, and then the entry whose key was handed out last.
    current: Reader<'s, 'de>,
    next: usize,
    remaining: usize,
    /// Whether each slot is an entry, and its key alone decides its name, as nearly always.
    is_plain: bool,
    /// Set if a member in camelCase may fill one of the fields.
    respelling: Option<Cursor<'s, 'de>>,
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
        let skips_notes = wraps_a_list(session.document, fields);
        Self {
            current: Reader {
                role: Role::Plain,
                offered: None,
                ..*object
            },
            next: object.index + 1,
            remaining: object.slot.children(),
            is_plain: !session.declined.borrow().has_fields()
                && !session.spellings.has_doubles()
                && !skips_notes,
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
        let document = object.session.document;
        if let Role::OnlyChild { parent } = object.role
            && self.is_field(object.key())
        {
            // A child that is named after one of the item's fields is that field, not the item.
            (self.next, self.remaining) = (parent + 1, document.slot(parent).children());
        } else if object.slot.kind == Kind::XmlParent {
            return self.check_elements(object, expected);
        } else if object.offered == Some(Blank::String) {
            return Err(DecodeError::unset());
        } else if !is_empty(document, object.slot) {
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
        match self.respelling {
            Some(cursor) => cursor.field_for(key).is_some(),
            None => self.fields.contains(&key),
        }
    }

    /// Looks back on an object that has been read, and fails if its content went unread.
    #[inline]
    pub(super) fn finish(&self, object: &Reader<'s, 'de>) -> Result<(), DecodeError> {
        // Some gateways put the request's id in the payload, and it is none of the content.
        let may_be_only_its_id = || {
            object.index == object.session.root
                && self
                    .fields
                    .iter()
                    .any(|field| is_same_name(field, "request_id"))
        };
        let has_read_something = self.has_kept && !may_be_only_its_id();
        if has_read_something || self.fields.is_empty() {
            return Ok(());
        }
        self.check_fit(object)
    }

    fn check_fit(&self, reader: &Reader<'s, 'de>) -> Result<(), DecodeError> {
        let session = reader.session;
        let object = Node::new(session.document, reader.index);
        let is_own = |name: &str| self.is_field(name) && !is_same_name(name, "request_id");
        let is_a_field_itself =
            matches!(reader.role, Role::OnlyChild { .. }) && is_own(reader.key());
        if is_a_field_itself
            || object.content().is_none()
            || object.entries().any(|(name, _)| is_own(&name))
        {
            return Ok(());
        }
        // Deeper down, a struct may rightly want only members that this one object lacks. A page
        // must not fail for that, so it takes proof there that a wrapper was forgotten.
        let wants_content = self.fields.iter().any(|field| is_own(field));
        if wants_content && (session.is_outermost(reader.index) || object.wraps(is_own)) {
            return Err(misfit::of_struct(object, self.fields));
        }
        Ok(())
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
    pub(super) fn next_name(&mut self) -> Option<&'de str> {
        self.step()?;
        let (source, key) = (self.current.session.document.source, self.current.slot.key);
        let name = match &mut self.respelling {
            _ if !self.is_plain => None,
            Some(cursor) => cursor.expected_name(source, key),
            None => source.get(key.start()..key.end()),
        };
        name.or_else(|| self.accepted_name())
    }

    /// The name of the first entry, from the current one on, that is not known to be turned down.
    #[inline(never)]
    fn accepted_name(&mut self) -> Option<&'de str> {
        let session = self.current.session;
        let skips_notes = wraps_a_list(session.document, self.fields);
        let is_a_note = |key| skips_notes && session.document.dialect.notes.contains(&key);
        while !self.is_plain
            && (is_a_note(self.key())
                || self
                    .offer()
                    .is_some_and(|offer| session.was_declined(offer)))
        {
            self.step()?;
        }
        Some(self.name())
    }

    /// The index of the entry whose key was handed out last.
    pub(super) fn index(&self) -> usize {
        self.current.index
    }

    fn key(&self) -> &'de str {
        self.wrapper_key.unwrap_or_else(|| self.current.key())
    }

    /// The key as the type is given it.
    fn name(&mut self) -> &'de str {
        let (Reader { session, index, .. }, key) = (&self.current, self.key());
        match &mut self.respelling {
            Some(cursor) => session.spellings.name_for(cursor, key, *index),
            None => key,
        }
    }

    /// A blank that a field cannot hold counts as left out, so that `#[serde(default)]` applies.
    fn offer(&mut self) -> Option<Offer<'de>> {
        let blank = self
            .current
            .blank()
            .filter(|&blank| blank != Blank::ZeroTime)?;
        // A map must keep every entry.
        (!self.fields.is_empty()).then(|| Offer {
            blank,
            owner: self.owner,
            field: Some(self.name()),
        })
    }

    /// A map's key is read as a value is, so that it can be an id or an enum.
    #[inline(never)]
    pub(super) fn read_map_key<S: DeserializeSeed<'de>>(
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
            role: Role::Key,
            ..self.current
        };
        seed.deserialize(&reader)
            .map_err(|error| error.under_key(key))
    }

    #[cold]
    fn blame(&mut self, error: DecodeError) -> DecodeError {
        if let Some(offer) = self.offer() {
            self.current
                .session
                .note_declined(offer, self.current.index);
        }
        self.current.conceal(error).under_key(self.key())
    }
}

/// Whether a struct may be a list's wrapper that has notes beside its items, and no field for them.
fn wraps_a_list(document: &Document<'_>, fields: &[&str]) -> bool {
    let notes = document.dialect.notes;
    !notes.is_empty()
        && matches!(fields, [only] if !notes.iter().any(|note| is_same_name(note, only)))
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
