//! Tiny replies, each with one blank of a real one and only the containers around it.
//!
//! Reading one shows whether the type takes that blank, without reading all that comes before it.

use std::collections::{HashMap, HashSet};

use super::blank::Blank;
use super::document::{Document, Slot};

/// Keeps the probes of a deep reply in proportion to it. A blank that is left out costs a fresh start.
const MOST_SLOTS_FOR_EACH: usize = 8;

/// A probe for each kind of blank at each path below `root`, and the index at which each starts.
pub(super) fn of_blanks<'a>(reply: &'a Document<'a>, root: usize) -> (Document<'a>, Vec<usize>) {
    let mut walk = Walk {
        reply,
        probes: reply.without_slots(),
        starts: Vec::new(),
        most_slots: reply.slot(root).width() * MOST_SLOTS_FOR_EACH,
        containers: Vec::new(),
        paths: HashMap::new(),
        seen: HashSet::new(),
    };
    walk.visit(root, 0);
    (walk.probes, walk.starts)
}

struct Walk<'a> {
    reply: &'a Document<'a>,
    probes: Document<'a>,
    starts: Vec<usize>,
    most_slots: usize,
    /// Those around the value that is being visited, outermost first.
    containers: Vec<Slot>,
    /// A number for each path, by its parent's number and its key. All items of a list share one.
    paths: HashMap<(usize, &'a str), usize>,
    seen: HashSet<(usize, Blank)>,
}

impl Walk<'_> {
    fn visit(&mut self, index: usize, path: usize) {
        let (reply, slot) = (self.reply, *self.reply.slot(index));
        if let Some(blank) = Blank::of(reply, &slot) {
            if self.probes.slots.len() < self.most_slots && self.seen.insert((path, blank)) {
                self.add_probe(slot);
            }
            return;
        }
        // With one element left, a run of XML siblings is no run.
        let depth = self.containers.len();
        self.containers
            .extend((!reply.is_run(index)).then_some(slot));
        for child in reply.children(index) {
            let unused = self.paths.len() + 1;
            let path = *self.paths.entry((path, reply.key(child))).or_insert(unused);
            self.visit(child, path);
        }
        self.containers.truncate(depth);
    }

    fn add_probe(&mut self, blank: Slot) {
        self.starts.push(self.probes.slots.len());
        for (above, like) in self.containers.iter().enumerate() {
            let below = self.containers.len() - above;
            self.probes
                .slots
                .push(Slot::container(like.kind, like.key, 1, below));
        }
        self.probes.slots.push(blank);
    }
}
