//! Copies of a document with its values in another order.
//!
//! A slot knows its width and not its position, so a value moves by copying its slots.

use std::collections::HashMap;

use super::Node;
use super::document::{Document, Kind, Slot};
use super::tape::Tape;

impl Document<'_> {
    /// The slots of the value at `index`.
    fn value(&self, index: usize) -> &[Slot] {
        &self.slots[index..index + self.slot(index).width()]
    }

    /// A document of the same text, whose slots are yet to be written.
    pub(super) fn without_slots(&self) -> Self {
        Self {
            source: self.source,
            unescaped: self.unescaped.clone(),
            slots: Tape::NONE,
            dialect: self.dialect,
        }
    }

    /// Gathers the XML siblings of one name into one run, even where others stand between them.
    pub(super) fn with_namesakes_together(self) -> Self {
        let mut slots = Tape::with_capacity(self.slots.len());
        self.gather(0, &mut slots);
        Self { slots, ..self }
    }

    fn gather(&self, index: usize, slots: &mut Vec<Slot>) {
        let slot = *self.slot(index);
        if !slot.kind.has_children() {
            return slots.push(slot);
        }
        let mut groups: Vec<Vec<usize>> = Vec::new();
        let mut names = HashMap::new();
        for child in self.children(index) {
            let group = match slot.kind {
                Kind::XmlParent => *names.entry(self.key(child)).or_insert(groups.len()),
                _ => groups.len(),
            };
            groups.resize_with(groups.len().max(group + 1), Vec::new);
            if slot.kind == Kind::XmlParent && self.is_run(child) {
                groups[group].extend(self.children(child));
            } else {
                groups[group].push(child);
            }
        }
        write_container(slot, groups.len(), slots, |slots| {
            for group in &groups {
                if let [only] = group[..] {
                    self.gather(only, slots);
                    continue;
                }
                let run = Slot::container(Kind::Array, self.slot(group[0]).key, 0, 0);
                write_container(run, group.len(), slots, |slots| {
                    for &element in group {
                        self.gather(element, slots);
                    }
                });
            }
        });
    }
}

fn write_container(
    like: Slot,
    children: usize,
    slots: &mut Vec<Slot>,
    fill: impl FnOnce(&mut Vec<Slot>),
) {
    let at = slots.len();
    slots.push(like);
    fill(slots);
    slots[at] = Slot::container(like.kind, like.key, children, slots.len() - at - 1);
}

impl<'a> Node<'a> {
    /// A copy of the reply in which `rows`, the items of one list in it, stand in the order given.
    pub(crate) fn with_rows_in_order(self, rows: &[Self]) -> Document<'a> {
        let reply = self.document;
        let mut places: Vec<usize> = rows.iter().map(|row| row.index).collect();
        places.sort_unstable();
        let mut copy = reply.without_slots();
        let mut copied = 0;
        for (place, row) in places.into_iter().zip(rows) {
            copy.slots.extend(&reply.slots[copied..place]);
            copy.slots.extend(reply.value(row.index));
            copied = place + reply.slot(place).width();
        }
        copy.slots.extend(&reply.slots[copied..]);
        copy
    }
}
