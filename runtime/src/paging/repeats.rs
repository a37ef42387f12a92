//! Noticing, in bounded memory, that a gateway is going round in circles.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};

/// A cycle up to this long is caught on its first repeat.
const RECENT: usize = 64;

pub(super) fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Watches a sequence of fingerprints for one that comes again.
///
/// Longer cycles than `RECENT` fall to Brent's method: one landmark, moved up at each power of two,
/// is met again as soon as it lies inside the cycle and stays for a whole round.
#[derive(Debug, Default)]
pub(super) struct Repeats {
    recent: VecDeque<u64>,
    landmark: Option<u64>,
    count: u64,
}

impl Repeats {
    /// Records `print`, and says whether it is known to have come before.
    pub(super) fn is_repeat(&mut self, print: u64) -> bool {
        if self.landmark == Some(print) || self.recent.contains(&print) {
            return true;
        }
        if self.recent.len() == RECENT {
            self.recent.pop_front();
        }
        self.recent.push_back(print);
        self.count += 1;
        if self.count.is_power_of_two() {
            self.landmark = Some(print);
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_cycle_is_caught_within_three_times_its_reach() {
        for (lead, cycle) in [(0, 1), (5, 2), (0, 64), (0, 65), (1_000, 3), (7, 5_000)] {
            let mut repeats = Repeats::default();
            let mut prints = (0..lead).chain((lead..lead + cycle).cycle()).zip(0..);
            let (_, at) = prints.find(|&(print, _)| repeats.is_repeat(print)).unwrap();

            let reach = lead + cycle;
            assert!((reach..=3 * reach).contains(&at), "{lead} + {cycle}: {at}");
            assert!(repeats.recent.len() <= RECENT);
        }
    }
}
