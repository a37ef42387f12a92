//! Decides when `""` or `0` means that a value is not set.
//!
//! That depends on the type: `""` is a fine `String` but no `u64`, and `0` is a fine `u64` but no
//! time. serde has a deserializer choose between `Some` and `None` before it learns what is inside,
//! and gives it no second try. So the value is offered as it stands; if the type turns it down, that
//! is noted and decoding starts over, now answering `None` for that type at once.
//!
//! Notes are by type, never by place, and most are made within a list's first item. Once fresh
//! starts have cost a whole pass, [`probes`](super::probes) make all the other notes at once.

use std::any::type_name;
use std::collections::{BTreeMap, BTreeSet};

use super::document::{Document, Kind, Slot};

/// A value that some types take to mean "not set".
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Blank {
    Null,
    String,
    /// Apart from `String` because it is also how XML spells `{}`.
    Element,
    ZeroTime,
}

impl Blank {
    #[inline]
    pub(super) fn of(document: &Document<'_>, slot: &Slot) -> Option<Self> {
        if slot.kind.has_children() {
            return None;
        }
        // This runs for every `Option`, and the first bytes settle nearly all of them.
        let rest = document.source.as_bytes().get(slot.text.start()..);
        let is_set = |rest: &[u8]| rest.first() > Some(&b'0') && !rest.starts_with(b"1970");
        if slot.kind != Kind::Null && !slot.text.is_empty() && rest.is_some_and(is_set) {
            return None;
        }
        Self::of_text(slot.kind, document.text(slot.text))
    }

    fn of_text(kind: Kind, text: &str) -> Option<Self> {
        match (kind, text.trim_ascii()) {
            (Kind::Null, _) => Some(Self::Null),
            (Kind::XmlText, "") => Some(Self::Element),
            (_, "") => Some(Self::String),
            // The dates are where MySQL, .NET and Unix begin to count.
            (
                _,
                "0"
                | "-1"
                | "0000-00-00"
                | "0000-00-00 00:00:00"
                | "0001-01-01 00:00:00"
                | "1970-01-01 00:00:00",
            ) => Some(Self::ZeroTime),
            _ => None,
        }
    }
}

/// A kind of blank, on offer to a type or to one of its fields.
#[derive(Clone, Copy)]
pub(super) struct Offer<'a> {
    pub(super) blank: Blank,
    pub(super) owner: Owner,
    pub(super) field: Option<&'a str>,
}

/// The offers that types have turned down.
#[derive(Default)]
pub(super) struct Declined {
    types: Vec<(Blank, Owner)>,
    fields: BTreeMap<(Blank, Owner), BTreeSet<String>>,
}

impl Declined {
    pub(super) fn contains(&self, offer: Offer<'_>) -> bool {
        let key = (offer.blank, offer.owner);
        match offer.field {
            None => self.types.contains(&key),
            Some(field) => (self.fields.get(&key)).is_some_and(|fields| fields.contains(field)),
        }
    }

    pub(super) fn insert(&mut self, offer: Offer<'_>) {
        let key = (offer.blank, offer.owner);
        match offer.field {
            None => self.types.push(key),
            Some(field) => _ = self.fields.entry(key).or_default().insert(field.to_owned()),
        }
    }

    /// Whether structs have to look at their values' blankness.
    #[inline]
    pub(super) fn has_fields(&self) -> bool {
        !self.fields.is_empty()
    }
}

/// What is being read: a type, or one variant of it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Owner {
    /// The visitor's `type_name`, since `TypeId` is only for `'static` types. It is only a key.
    visitor: &'static str,
    /// The derived visitors of one enum's variants all have the same name.
    variant: Option<&'static str>,
}

impl Owner {
    #[inline]
    pub(super) fn of<V>(variant: Option<&'static str>) -> Self {
        Self {
            visitor: type_name::<V>(),
            variant,
        }
    }
}
