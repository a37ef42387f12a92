//! What Douyin's lists share: pages that reach only so deep, and windows in seconds.

use std::ops::{Range, RangeInclusive};

use super::invalid;
use crate::arguments::Arguments;
use crate::clock::SECOND;
use crate::refusal::Refusal;

/// How many rows of orders or after-sales cases paging can reach.
const DEPTH: usize = 50_000;

/// A page of a list that counts them from 0.
pub(super) struct Page {
    pub number: usize,
    pub size: usize,
}

impl Page {
    pub fn read(arguments: Arguments<'_>) -> Result<Self, Refusal> {
        let number: i64 = arguments.integer("page").required()?;
        let size: i64 = arguments.integer("size").required()?;
        let number = usize::try_from(number).map_err(|_| invalid("10035", "page须从0开始"))?;
        let size = (usize::try_from(size).ok())
            .filter(|size| (1..=100).contains(size))
            .ok_or_else(|| invalid("20008", "size最大为100"))?;
        if number >= DEPTH / size {
            return Err(invalid("20013", "最多查询5万"));
        }
        Ok(Self { number, size })
    }

    pub fn rows(&self) -> Range<usize> {
        self.number * self.size..(self.number + 1) * self.size
    }
}

/// Nothing says that a total counts further than paging reaches, so a client must not rely on it.
pub(super) fn total(rows: usize) -> usize {
    rows.min(DEPTH)
}

/// The milliseconds from one parameter's second to another's, if either is given.
pub(super) fn window(
    arguments: Arguments<'_>,
    [start, end]: [&'static str; 2],
) -> Result<Option<RangeInclusive<i64>>, Refusal> {
    // A count of milliseconds would otherwise be a valid window with nothing in it.
    let read = |name| arguments.within(name, 0..=9_999_999_999_i64).optional();
    let (start, end) = (read(start)?, read(end)?);
    let millis = |seconds| seconds * SECOND;
    let window = start.map_or(i64::MIN, millis)..=end.map_or(i64::MAX, millis);
    Ok(start.or(end).map(|_| window))
}
