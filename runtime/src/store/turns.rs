//! What a store does to share rate limits and bans between machines.

use std::time::Duration;

use super::StoreFuture;

/// How far ahead a turn can be booked. A little makes up for late timers; more would let one busy
/// shop book up the whole app's lane.
pub(crate) const HORIZON: Duration = Duration::from_millis(10);

/// The longest that one reply holds back other calls. If the gateway means longer, it says so again.
pub(crate) const LONGEST_BAN: Duration = Duration::from_secs(3_600);

/// The answer to asking for a turn.
#[derive(Debug, Clone, Copy)]
pub enum Turn {
    /// It is booked, and starts after this wait.
    TakenIn(Duration),
    /// None is free before this wait is over.
    NotBefore {
        /// How long that is.
        wait: Duration,
        /// The place, among those asked for, of the first lane that is booked that far.
        lane: usize,
    },
}

/// A rate limit as it applies to one call: whose count it is, and the gap that a call takes up.
#[derive(Debug)]
pub struct Lane {
    pub(crate) key: String,
    pub(crate) gap: Duration,
    /// Whether all who need the call's other lanes need this one too. The [`HORIZON`] counts from
    /// when such a lane is free, since no call could use the others before then.
    pub(crate) covers_all: bool,
}

/// What a store does to share limits. It is not public, and only Redis has it.
pub trait SharedLimits: Send + Sync {
    /// Takes a turn in every lane or in none, and none that is further off than `reach`.
    fn take_turn<'a>(
        &'a self,
        app: &'a str,
        lanes: &'a [Lane],
        reach: Duration,
    ) -> StoreFuture<'a, Turn>;
    fn ban<'a>(&'a self, app: &'a str, key: &'a str, length: Duration) -> StoreFuture<'a, ()>;
    /// Each ban in force, and how long it has to run.
    fn bans<'a>(&'a self, app: &'a str) -> StoreFuture<'a, Vec<(String, Duration)>>;
}
