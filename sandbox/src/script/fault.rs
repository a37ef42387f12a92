//! The ways in which a sound call can go wrong.

use std::time::Duration;

/// A failure to inject with [`Calls::fault`](crate::Calls::fault).
///
/// The method does not run unless the variant says that it does, or is a fault of lists. Those leave
/// a [custom gateway](crate::custom) as it is. For a wrong clock, see
/// [`Sandbox::skew_clock`](crate::Sandbox::skew_clock).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// Refuses the call as too frequent, and every later call of that method for this long.
    ///
    /// A platform that states the wait rounds it up to seconds. One that documents no ban answers
    /// as for [`Unavailable`](Self::Unavailable).
    Ban(Duration),
    /// Says that the day's allowance is used up. A platform that documents none answers as for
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
    /// The method runs, and its success comes with nothing in it: no rows, no total, no cursor. If
    /// the method refuses, the refusal comes as it is.
    EmptySuccess,
    /// The method runs, then the envelope of a [`Ban`](Self::Ban) comes under this HTTP status,
    /// such as 502. The body says that the call did not run, and is wrong. No ban is imposed.
    EnvelopeAfter(u16),
    /// A page of a list comes without its last rows, this many of them. Its total still counts them.
    MissingRows(usize),
    /// A list is cut into pages of at most this many rows, whatever size was asked for.
    PageSizeCap(u32),
    /// A list has only this many pages, and answers a later one with the last of those.
    PageNumberCap(u32),
    /// A list answers with the page that is this far from the one asked for, such as 1 or -1.
    WrongPage(i32),
    /// A list of numbered pages is put in a new random order before its page is cut.
    Shuffle,
}
