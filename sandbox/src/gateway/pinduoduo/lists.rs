//! What Pinduoduo's lists share: pages from 1, and short windows in seconds.

use std::ops::RangeInclusive;

use crate::arguments::Arguments;
use crate::clock::{MINUTE, SECOND};
use crate::refusal::Refusal;

pub(super) const HALF_AN_HOUR: i64 = 30 * MINUTE;

pub(super) struct Page {
    pub offset: usize,
    pub size: usize,
}

impl Page {
    pub fn read(arguments: Arguments<'_>) -> Result<Self, Refusal> {
        let size = arguments.within("page_size", 1..=100).or(100)?;
        let offset = arguments.offset("page", size)?;
        Ok(Self { offset, size })
    }
}

/// The milliseconds from one parameter's second to another's, both included.
pub(super) fn window(
    arguments: Arguments<'_>,
    [start_name, end_name]: [&'static str; 2],
    longest: i64,
) -> Result<RangeInclusive<i64>, Refusal> {
    // A count of milliseconds would otherwise be a valid window with nothing in it.
    let read = |name| arguments.within(name, 0..=9_999_999_999_i64).required();
    let (start, end) = (read(start_name)? * SECOND, read(end_name)? * SECOND);
    if (0..=longest).contains(&(end - start)) {
        return Ok(start..=end);
    }
    let expected = format!("at most {} seconds after {start_name}", longest / SECOND);
    Err(Refusal::invalid(end_name, expected))
}
