//! One process's own record of bans and of turns taken.

use std::collections::HashMap;
use std::sync::{Arc, Weak};
use std::time::Duration;

use tokio::sync::Mutex;
use tokio::time::Instant;

use crate::clock::later;
use crate::shared_state::is_full;
use crate::store::{HORIZON, Lane, Turn};

#[derive(Debug, Default)]
pub(super) struct Ledger {
    /// When each ban ends.
    bans: HashMap<String, Instant>,
    /// When each lane is next free.
    lanes: HashMap<String, Instant>,
    queues: HashMap<String, Weak<Mutex<()>>>,
}

impl Ledger {
    pub(super) fn ban(&mut self, key: String, end: Instant) {
        let known = self.bans.entry(key).or_insert(end);
        *known = end.max(*known);
    }

    /// How long the last of the bans under these keys has to run.
    pub(super) fn ban_left(&mut self, keys: &[String], now: Instant) -> Option<Duration> {
        self.bans.retain(|_, end| *end > now);
        keys.iter()
            .filter_map(|key| self.bans.get(key))
            .max()
            .map(|end| *end - now)
    }

    pub(super) fn has_bans(&self) -> bool {
        !self.bans.is_empty()
    }

    /// Takes a turn in every lane or in none. The Redis store has the same steps as a script.
    pub(super) fn take_turn(&mut self, lanes: &[Lane], now: Instant) -> Turn {
        let free = lanes.iter().filter_map(|lane| self.lanes.get(&lane.key));
        let start = free.copied().fold(now, Instant::max);
        if start - now > HORIZON {
            return Turn::NotBefore(start - now);
        }
        if is_full(&self.lanes) {
            self.lanes.retain(|_, free| *free > now);
        }
        for lane in lanes {
            self.lanes.insert(lane.key.clone(), later(start, lane.gap));
        }
        Turn::TakenIn(start - now)
    }

    /// The queue of the calls that need exactly these lanes.
    pub(super) fn queue(&mut self, lanes: &[Lane]) -> Arc<Mutex<()>> {
        let key: String = lanes.iter().flat_map(|lane| [&lane.key, " "]).collect();
        self.queues
            .get(&key)
            .and_then(Weak::upgrade)
            .unwrap_or_else(|| {
                if is_full(&self.queues) {
                    self.queues.retain(|_, queue| queue.strong_count() > 0);
                }
                let queue = Arc::default();
                self.queues.insert(key, Arc::downgrade(&queue));
                queue
            })
    }
}
