//! TOP's message queue.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

const FIRST_ID: u64 = 8_130_400_002_716_530_001;

#[derive(Default)]
pub(super) struct Queue {
    unconfirmed: BTreeMap<u64, Message>,
    published: u64,
}

pub(super) struct Message {
    pub id: u64,
    pub topic: String,
    pub content: String,
    pub published: i64,
    delivered: Option<Instant>,
}

impl Queue {
    pub fn publish(&mut self, topic: String, content: String, now: i64) -> u64 {
        let id = FIRST_ID + self.published;
        self.published += 1;
        self.unconfirmed.insert(
            id,
            Message {
                id,
                topic,
                content,
                published: now,
                delivered: None,
            },
        );
        id
    }

    /// New messages go first, so that ones that keep failing cannot hold up the queue.
    pub fn consume(&mut self, most: usize, wait: Duration) -> impl Iterator<Item = &Message> {
        let mut due: Vec<_> = (self.unconfirmed.values_mut())
            .filter(|message| message.delivered.is_none_or(|at| at.elapsed() >= wait))
            .collect();
        due.sort_by_key(|message| message.delivered);
        due.into_iter().take(most).map(|message| {
            message.delivered = Some(Instant::now());
            &*message
        })
    }

    pub fn confirm(&mut self, id: u64) {
        self.unconfirmed.remove(&id);
    }

    pub fn unconfirmed(&self) -> Vec<u64> {
        self.unconfirmed.keys().copied().collect()
    }
}
