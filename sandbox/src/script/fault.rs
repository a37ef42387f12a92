//! The ways in which a sound call can go wrong.

use std::time::Duration;

/// A failure to inject with [`Calls::fault`](crate::Calls::fault).
///
/// The method does not run unless the variant says that it does. For a wrong clock, see
/// [`Sandbox::skew_clock`](crate::Sandbox::skew_clock).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// Refuses the call as too frequent, and every later call of that method for this long.
    ///
    /// TOP states the wait, rounded up to seconds; Kuaishou states none. The other two document no
    /// ban, so they answer as for [`Unavailable`](Self::Unavailable).
    Ban(Duration),
    /// Says that the day's allowance is used up. Ymatou documents none, and answers as for
    /// [`Unavailable`](Self::Unavailable).
    Quota,
    /// The platform's own way of asking for a later try, or HTTP 503 where it has none.
    Unavailable,
    /// A proxy answers with this HTTP status.
    StatusBefore(u16),
    /// The method runs, then a proxy answers with this HTTP status.
    StatusAfter(u16),
    /// The connection closes without a reply.
    DropBefore,
    /// The method runs, then the connection closes without a reply.
    DropAfter,
    /// The method runs at once, and its reply comes this much later.
    Slow(Duration),
}
