//! One process's own record of bans and of permits taken.

use std::collections::HashMap;
use std::sync::{Arc, Weak};
use std::time::Duration;

use tokio::time::Instant;

use super::permit::{HORIZON, Lane, Permit};
use super::queue::Queue;
use crate::clock::later;
use crate::shared_state::is_full;

#[derive(Debug, Default)]
pub(super) struct LocalLimits {
    /// When each ban ends.
    bans: HashMap<String, Instant>,
    /// When each lane is next free.
    lanes: HashMap<String, Instant>,
    queues: HashMap<String, Weak<Queue>>,
    tickets: u64,
}

impl LocalLimits {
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

    /// As [`LimitServer::take_permit`](super::shared::LimitServer::take_permit), whose script for Redis has the same steps.
    pub(super) fn take_permit(&mut self, lanes: &[Lane], reach: Duration, now: Instant) -> Permit {
        let (mut start, mut fullest, mut base) = (now, 0, now);
        for (place, lane) in lanes.iter().enumerate() {
            let free = self.lanes.get(&lane.key).copied().unwrap_or(now);
            if free > start {
                (start, fullest) = (free, place);
            }
            if lane.covers_all {
                base = base.max(free);
            }
        }
        if start - base > HORIZON || start - now > reach {
            return Permit::NotBefore {
                wait: start - now,
                lane: fullest,
            };
        }
        if is_full(&self.lanes) {
            self.lanes.retain(|_, free| *free > now);
        }
        for lane in lanes {
            self.lanes.insert(lane.key.clone(), later(start, lane.gap));
        }
        Permit::StartsIn(start - now)
    }

    /// A call's place in every queue.
    pub(super) fn ticket(&mut self) -> u64 {
        self.tickets += 1;
        self.tickets
    }

    /// The queue of the calls that have these lanes in common.
    pub(super) fn queue(&mut self, lanes: &[Lane]) -> Arc<Queue> {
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
