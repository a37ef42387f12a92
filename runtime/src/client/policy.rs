//! How long, and how often, a call may try.

use std::time::Duration;

use super::App;

#[derive(Debug, Clone)]
pub(crate) struct Policy {
    pub(super) attempt_timeout: Duration,
    pub(crate) deadline: Duration,
    pub(super) max_attempts: u32,
    pub(super) first_backoff: Duration,
    pub(super) longest_backoff: Duration,
}

impl App {
    /// The longest wait after this many earlier failures.
    pub(crate) fn backoff(&self, failures: u32) -> Duration {
        let doubled = self
            .policy
            .first_backoff
            .saturating_mul(1 << failures.min(20));
        doubled.min(self.policy.longest_backoff)
    }
}
