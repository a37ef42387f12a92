//! A permit: the moment at which one call may be sent, booked in every rate limit that covers it.

use std::time::Duration;

/// How far ahead a permit can be booked. A little makes up for late timers; more would let one busy
/// shop book up the whole app's lane.
pub(super) const HORIZON: Duration = Duration::from_millis(10);

/// The answer to asking for a permit.
#[derive(Debug, Clone, Copy)]
pub(super) enum Permit {
    /// It is booked, and starts after this wait.
    StartsIn(Duration),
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
pub(super) struct Lane {
    pub(super) key: String,
    pub(super) gap: Duration,
    /// Whether all who need the call's other lanes need this one too. The [`HORIZON`] counts from
    /// when such a lane is free, since no call could use the others before then.
    pub(super) covers_all: bool,
}
