//! Which rows of a list have come, and when, in bounded memory.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// At twice this many ids, the older half is forgotten.
const REMEMBERED: usize = 100_000;

/// Stands for an id. Two of a million ids share one about once in 37 million lists.
pub fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[derive(Debug, Default)]
pub(super) struct Tally {
    ids: HashMap<u64, Seen>,
    /// Counts the rows that have come, repeats included, and so dates each sighting.
    clock: u64,
    /// When the total last changed.
    recounted: u64,
    /// How many different rows have come.
    pub distinct: u64,
    /// How many of them came under the present total.
    pub counted: u64,
    /// A row that comes again may no longer be known as a repeat.
    pub has_forgotten: bool,
}

#[derive(Debug, Default, Clone, Copy)]
struct Seen {
    last: u64,
    /// When it was last on a page that is known to join up with those before.
    linked: u64,
}

impl Tally {
    /// A time that is later than every sighting so far.
    pub fn now(&self) -> u64 {
        self.clock + 1
    }

    /// Records a row, and gives the time at which it came before, or 0 if it is new.
    pub fn see(&mut self, id: u64) -> u64 {
        if self.ids.len() == 2 * REMEMBERED {
            let oldest = self.clock - REMEMBERED as u64;
            self.ids.retain(|_, seen| seen.last > oldest);
            self.has_forgotten = true;
        }
        self.clock += 1;
        let seen = self.ids.entry(id).or_default();
        let before = std::mem::replace(&mut seen.last, self.clock);
        self.distinct += u64::from(before == 0);
        self.counted += u64::from(before <= self.recounted);
        before
    }

    pub fn link(&mut self, ids: &[u64]) {
        for id in ids {
            self.ids
                .entry(*id)
                .and_modify(|seen| seen.linked = self.clock);
        }
    }

    pub fn is_linked_since(&self, id: u64, time: u64) -> bool {
        self.ids.get(&id).is_some_and(|seen| seen.linked >= time)
    }

    /// The total has changed, so the rows that came before prove nothing of the new one.
    pub fn recount(&mut self) {
        (self.recounted, self.counted) = (self.clock, 0);
    }

    /// Takes out rows that the list is no longer asked for.
    pub fn remove(&mut self, ids: &[u64]) {
        for id in ids {
            let was_counted = u64::from(self.ids.remove(id).is_some());
            self.distinct -= was_counted;
            self.counted = self.counted.saturating_sub(was_counted);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_list_is_counted_whole_and_only_its_latest_ids_are_kept() {
        let mut tally = Tally::default();
        assert!((0..500_000).all(|id| tally.see(id) == 0));
        assert_eq!((tally.counted, tally.has_forgotten), (500_000, true));
        assert!(tally.ids.len() <= 2 * REMEMBERED);
        assert_ne!(tally.see(410_000), 0);
    }
}
