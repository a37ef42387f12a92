//! Bans, enforced for their whole length.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use crate::gateway::{Call, Gateway};
use crate::refusal::Refusal;

/// When each method's ban began, and its length. Skewing the clock does not end one.
#[derive(Default)]
pub(crate) struct Bans(HashMap<(Gateway, String), (Instant, Duration)>);

impl Bans {
    pub fn impose(&mut self, call: &Call, length: Duration) -> Refusal {
        self.0.insert(
            (call.gateway, call.method.clone()),
            (Instant::now(), length),
        );
        banned_for(length)
    }

    pub fn in_force(&self, call: &Call) -> Option<Refusal> {
        let (since, length) = self.0.get(&(call.gateway, call.method.clone()))?;
        length.checked_sub(since.elapsed()).map(banned_for)
    }
}

/// Rounds up, so that a client that waits as long as it is told finds the ban over.
fn banned_for(left: Duration) -> Refusal {
    Refusal::Banned {
        seconds: left
            .as_secs()
            .saturating_add((left.subsec_nanos() > 0).into()),
    }
}
