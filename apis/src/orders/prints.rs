//! Fingerprints of a window's pages and cursors, to catch a gateway that goes round in circles.

use std::collections::HashSet;
use std::hash::{BuildHasher, Hash};

/// How many are kept before starting over, so that memory does not grow with the window.
const CAPACITY: usize = 2_048;

#[derive(Default)]
pub(super) struct Prints {
    recent: HashSet<u64>,
    /// The print at each power of two outlasts the others, so a cycle of any length meets one again.
    landmarks: Vec<u64>,
    count: u64,
}

impl Prints {
    /// Records `value`, and says whether it is known to have come before.
    pub fn has_met(&mut self, value: impl Hash) -> bool {
        if self.recent.len() == CAPACITY {
            self.recent.clear();
            self.recent.extend(&self.landmarks);
        }
        let print = self.recent.hasher().hash_one(value);
        self.count += 1;
        if self.count.is_power_of_two() {
            self.landmarks.push(print);
        }
        !self.recent.insert(print)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_longer_than_the_memory_is_caught_on_its_second_round() {
        let mut prints = Prints::default();
        let mut pages = (0..5_000).chain((5_000..15_000).cycle());
        let caught_at = pages.position(|page| prints.has_met(page)).unwrap();
        assert!((15_000..25_000).contains(&caught_at), "{caught_at}");
    }
}
