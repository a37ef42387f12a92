//! camelCase for a struct with `#[serde(flatten)]`, which does not say what its fields are.
//!
//! They are found by asking. Each new member is followed by its `snake_case` twin, twice: a field of
//! that name answers that it appears twice, where a map, or no taker at all, says nothing. Decoding
//! then starts over, as in [`unset`](super::unset), and the last attempt has no twins in it.

use std::any::type_name;
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use serde::de::value::{BorrowedStrDeserializer, StrDeserializer};
use serde::de::{DeserializeSeed, MapAccess, Visitor};

use super::DecodeError;
use super::entries::Entries;
use super::reader::Reader;
use super::spelling::snake_case;
use super::unset::Owner;

/// What the attempts have found out about such structs.
#[derive(Default)]
pub(super) struct Flattened {
    /// The twins that turned out to be fields. The program's types bound their number.
    fields: RefCell<BTreeSet<(String, Owner)>>,
    /// The twins that this attempt has offered.
    asked: RefCell<BTreeSet<(String, Owner)>>,
    has_learned: Cell<bool>,
    is_settled: Cell<bool>,
    /// The object that failed when it had twins, without saying on which.
    misfit: Cell<Option<usize>>,
}

impl Flattened {
    /// Ends an attempt, and says whether it had twins in it.
    #[inline]
    pub(super) fn must_start_over(&self, has_learned_elsewhere: bool) -> bool {
        if self.asked.borrow().is_empty() {
            return false;
        }
        self.asked.take();
        if self.has_learned.take() || has_learned_elsewhere {
            self.misfit.take();
        } else {
            self.is_settled.set(true);
        }
        true
    }
}

/// Whether serde's derive wrote `V`, which then asks for a map only if it has a flattened field.
///
/// A type's name is not stable. Should it change, names have to match exactly, as serde has it.
pub(super) fn is_derived<V>() -> bool {
    type_name::<V>().contains("::__Visitor")
}

pub(super) fn read<'de, V: Visitor<'de>>(
    object: &Reader<'_, 'de>,
    visitor: V,
) -> Result<V::Value, DecodeError> {
    let mut members = Members::new(object, Owner::of::<V>(None));
    members.entries.settle(object, &visitor)?;
    let outcome = visitor.visit_map(&mut members);
    members.finish(object, outcome.as_ref().err());
    outcome
}

struct Members<'s, 'de> {
    entries: Entries<'s, 'de>,
    found: &'s Flattened,
    owner: Owner,
    /// The object's own keys in `snake_case`, each of which has the first claim to its field.
    exact: BTreeSet<&'de str>,
    twins: Vec<String>,
    /// How many of the latest member's twins have yet to be read.
    twins_left: u8,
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
        let document = object.session.document;
        let keys = document.children(object.index);
        let keys = keys.map(|member| document.text(document.slot(member).key));
        Self {
            entries: Entries::new(object, &[], owner),
            found: &object.session.flattened,
            owner,
            exact: keys.filter(|key| key.contains('_')).collect(),
            twins: Vec::new(),
            twins_left: 0,
            step: Step::Member,
        }
    }

    /// The field that `key` is known to fill. If none is, its twins may follow.
    fn field_for(&mut self, key: &str) -> Option<String> {
        let name = snake_case(key).filter(|name| !self.exact.contains(&**name))?;
        let (found, twin) = (self.found, (name, self.owner));
        if found.fields.borrow().contains(&twin) {
            return Some(twin.0);
        }
        if !found.is_settled.get() && found.asked.borrow_mut().insert(twin.clone()) {
            self.twins.push(twin.0);
            self.twins_left = 2;
        }
        None
    }

    fn finish(&mut self, object: &Reader<'s, 'de>, failure: Option<&DecodeError>) {
        let found = self.found;
        let Some(failure) = failure else {
            return;
        };
        let culprit = match self.step {
            Step::Member => None,
            // Only a field of the struct's own looks at a twin before the end.
            Step::Twin => self.twins.pop(),
            Step::End => {
                let is_named = |twin: &String| failure.is_duplicate_of(twin);
                found.misfit.set(self.twins.first().map(|_| object.index));
                self.twins.drain(..).find(is_named)
            }
        };
        if let Some(field) = culprit {
            found.fields.borrow_mut().insert((field, self.owner));
            found.has_learned.set(true);
        }
    }
}

impl<'de> MapAccess<'de> for Members<'_, 'de> {
    type Error = DecodeError;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, DecodeError> {
        if let (1.., Some(twin)) = (self.twins_left, self.twins.last()) {
            (self.step, self.twins_left) = (Step::Twin, self.twins_left - 1);
            return seed.deserialize(StrDeserializer::new(twin)).map(Some);
        }
        self.step = Step::Member;
        let Some(key) = self.entries.next_key()? else {
            self.step = Step::End;
            return Ok(None);
        };
        match self.field_for(key) {
            Some(field) => seed.deserialize(StrDeserializer::new(&field)),
            None => seed.deserialize(BorrowedStrDeserializer::new(key)),
        }
        .map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<S::Value, DecodeError> {
        // A member that a field took under its own name needs no twin. serde keeps the rest as `Content`.
        if self.twins_left == 2 && !type_name::<S::Value>().contains("::content::Content") {
            self.twins_left = 0;
            self.twins.pop();
        }
        self.entries.next_value_seed(seed)
    }
}
