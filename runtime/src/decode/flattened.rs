//! Reads an object as a map, which is also how serde asks for two things that hide their fields.
//!
//! A struct with `#[serde(flatten)]` takes its own fields and copies the other members. A flattened
//! struct, an untagged enum and an internally tagged one are then read from such a copy, strictly
//! and by exact names. Both show themselves by how they ask for a key.
//!
//! On a platform that answers in camelCase, a hidden field in `snake_case` would stay `None`. So each
//! such member is followed by its `snake_case` twin, twice. A field of that name complains that it
//! appears twice, where a map, or no taker at all, says nothing. Decoding then starts over, and its
//! last attempt has no twins in it.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};

use serde::de::value::StrDeserializer;
use serde::de::{DeserializeSeed, MapAccess, Visitor};

use super::DecodeError;
use super::blank::Owner;
use super::camel_case::snake_cases;
use super::entries::Entries;
use super::error::{NameFault, shown_key};
use super::reader::Reader;
use super::session::Session;

/// How a type has asked for a key, other than as a map does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum KeyAsked {
    /// As an identifier: it is a struct with a flattened field.
    AsField,
    /// As any value: serde is making a copy.
    ToCopy,
}

/// What the attempts have found out about hidden fields.
#[derive(Default)]
pub(super) struct HiddenFields {
    key_asked: Cell<Option<KeyAsked>>,
    /// For each struct with a flattened field, the field that each member has turned out to fill.
    fields: RefCell<BTreeMap<Owner, BTreeMap<String, String>>>,
    /// The members of such structs whose twins this attempt has offered.
    asked: RefCell<BTreeSet<(Owner, String)>>,
    /// The twins that this attempt has put into copies, each with its member.
    copied: RefCell<BTreeMap<String, String>>,
    has_learned: Cell<bool>,
    /// Set for the last attempt, and while a twin's value is read, which needs no twins of its own.
    is_silent: Cell<bool>,
}

impl HiddenFields {
    pub(super) fn note_key_asked(&self, how: KeyAsked) {
        self.key_asked.set(Some(how));
    }

    pub(super) fn stop_asking(&self) {
        self.is_silent.set(true);
    }

    fn has_asked(&self) -> bool {
        !self.asked.borrow().is_empty() || !self.copied.borrow().is_empty()
    }

    /// Ends an attempt, and says whether its outcome is spoiled by the twins in it.
    #[inline]
    pub(super) fn must_start_over(
        &self,
        has_learned: bool,
        has_failed: bool,
    ) -> Result<bool, DecodeError> {
        if !self.has_asked() {
            return Ok(false);
        }
        self.asked.take();
        let (copied, fault) = (self.copied.take(), NameFault::take());
        if self.has_learned.take() || has_learned {
            return Ok(true);
        }
        match fault {
            // A copy is read after its names are fixed, and nothing says which object was this struct.
            Some(NameFault::Twice(field)) if copied.contains_key(field) => {
                Err(DecodeError::new(format_args!(
                    "`{}` cannot fill the field `{field}`, as serde reads it from a copy for `flatten`, `tag` \
                 or `untagged`; give its struct `#[serde(rename_all = \"camelCase\")]`, or its enum \
                 `rename_all_fields`",
                    shown_key(&copied[field]),
                )))
            }
            // Without the twins, a member that does not fit its field would be left out unseen.
            None | Some(NameFault::Twice(_)) if has_failed => Ok(false),
            _ => {
                self.stop_asking();
                Ok(true)
            }
        }
    }
}

pub(super) fn read_map<'de, V: Visitor<'de>>(
    object: &Reader<'_, 'de>,
    visitor: V,
) -> Result<V::Value, DecodeError> {
    let mut members = Members::new(object, Owner::of::<V>(None));
    members.entries.settle(object, &visitor)?;
    let outcome = visitor.visit_map(&mut members);
    members.learn(outcome.is_err());
    match (outcome, members.refused()) {
        (Ok(value), None) => Ok(value),
        (Err(error), _) | (Ok(_), Some(error)) => Err(members.explain(error)),
    }
}

struct Members<'s, 'de> {
    entries: Entries<'s, 'de>,
    session: &'s Session<'de>,
    owner: Owner,
    /// `None` for a map, and before the first key.
    key_asked: Option<KeyAsked>,
    /// The twins that this object has offered or is about to, each twice, with their members.
    twins: Vec<(String, &'de str)>,
    offered: usize,
    step: Step,
}

#[derive(PartialEq, Eq)]
enum Step {
    Member,
    Twin,
    End,
}

impl<'s, 'de> Members<'s, 'de> {
    fn new(object: &Reader<'s, 'de>, owner: Owner) -> Self {
        Self {
            entries: Entries::new(object, &[], owner),
            session: object.session,
            owner,
            key_asked: None,
            twins: Vec::new(),
            offered: 0,
            step: Step::Member,
        }
    }

    /// Whether the current member has a sibling in `snake_case`, which has the first claim to the field.
    fn is_doubled(&self) -> bool {
        (self.session.spellings).is_doubled(self.session.document, self.entries.index())
    }

    fn known_field(&self, key: &str) -> Option<String> {
        let fields = self.session.hidden_fields.fields.borrow();
        let field = fields.get(&self.owner)?.get(key)?;
        (!self.is_doubled()).then(|| field.clone())
    }

    /// Looks back on a key that has been read, and lines up its twins.
    fn add_twins(&mut self, key: &'de str) {
        let hidden = &self.session.hidden_fields;
        self.key_asked = hidden.key_asked.take();
        let Some(how) = self.key_asked else {
            return;
        };
        if !self.session.document.dialect.camel_case || hidden.is_silent.get() {
            return;
        }
        let twins = snake_cases(key);
        if twins.is_empty() || self.is_doubled() {
            return;
        }
        if !hidden.has_asked() {
            NameFault::take();
        }
        if how == KeyAsked::ToCopy {
            let twins = twins.iter().map(|twin| (twin.clone(), key.to_owned()));
            hidden.copied.borrow_mut().extend(twins);
        } else if !hidden
            .asked
            .borrow_mut()
            .insert((self.owner, key.to_owned()))
        {
            return;
        }
        self.twins.extend(
            twins
                .into_iter()
                .flat_map(|twin| [(twin.clone(), key), (twin, key)]),
        );
    }

    /// Notes the twin, if any, that a field of this struct or of a flattened one has taken.
    fn learn(&mut self, has_failed: bool) {
        if self.key_asked != Some(KeyAsked::AsField) || self.twins.is_empty() {
            return;
        }
        let taken = match self.step {
            // Only a field of the struct's own looks at a twin before the end.
            Step::Twin if has_failed => Some(self.offered - 1),
            Step::End => (self.twins.iter()).position(|(twin, _)| NameFault::is_twice(twin)),
            _ => None,
        };
        if let Some((field, key)) = taken.map(|at| self.twins.swap_remove(at)) {
            let hidden = &self.session.hidden_fields;
            let mut fields = hidden.fields.borrow_mut();
            fields
                .entry(self.owner)
                .or_default()
                .insert(key.to_owned(), field);
            hidden.has_learned.set(true);
        }
    }

    /// The value, if any, that a flattened field has refused. serde makes an `Option` `None` for it.
    fn refused(&self) -> Option<DecodeError> {
        let has_flattened = self.key_asked == Some(KeyAsked::AsField);
        has_flattened.then(|| DecodeError::replace_refused(None))?
    }

    /// What fails after the last member is a flattened field, and serde does not say which.
    fn explain(&self, error: DecodeError) -> DecodeError {
        if self.key_asked != Some(KeyAsked::AsField)
            || self.step != Step::End
            || !error.path().is_empty()
        {
            return error;
        }
        error.with_advice(
            "serde reads a `#[serde(flatten)]` field strictly, so write its fields in the outer struct",
        )
    }
}

impl<'de> MapAccess<'de> for Members<'_, 'de> {
    type Error = DecodeError;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, DecodeError> {
        if let Some((twin, _)) = self.twins.get(self.offered) {
            (self.step, self.offered) = (Step::Twin, self.offered + 1);
            return seed.deserialize(StrDeserializer::new(twin)).map(Some);
        }
        self.step = Step::Member;
        let Some(key) = self.entries.next_name() else {
            self.step = Step::End;
            // Flattened fields are read from here on, so what was refused before is not theirs.
            self.refused();
            return Ok(None);
        };
        if let Some(field) = self.known_field(key) {
            self.key_asked = Some(KeyAsked::AsField);
            return seed.deserialize(StrDeserializer::new(&field)).map(Some);
        }
        self.session.hidden_fields.key_asked.take();
        let read = self.entries.read_map_key(seed, key);
        self.add_twins(key);
        read.map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<S::Value, DecodeError> {
        let is_silent = &self.session.hidden_fields.is_silent;
        let was_silent = is_silent.replace(is_silent.get() || self.step == Step::Twin);
        let value = self.entries.next_value_seed(seed);
        is_silent.set(was_silent);
        value
    }

    fn size_hint(&self) -> Option<usize> {
        self.entries.size_hint()
    }
}
