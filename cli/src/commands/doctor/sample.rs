//! A few recent rows, read with the typed models.

use std::{collections::BTreeSet, sync::mpsc, time::Duration};

use kaifang::{Error, Timestamp};
use kaifang_apis::{
    orders::{By, OrdersBuilder},
    shop::Shop,
};

const DAY: Duration = Duration::from_hours(24);

/// The shortest window that a platform has.
const HALF_AN_HOUR: Duration = Duration::from_mins(30);

const MOST_DAYS: u32 = 3;
const ENOUGH_ROWS: usize = 50;

/// A page ends before a row that does not fit, so one page would never show such a row.
const MOST_PAGES: usize = 3;

#[derive(Default)]
pub struct Sample {
    pub rows: usize,
    /// The path of each field that did not fit, and why. No value is in it.
    pub misfits: BTreeSet<String>,
    /// The platform's own words for the statuses that the common model does not know.
    pub unknown: BTreeSet<String>,
}

impl Sample {
    /// Reads the first rows of each day, from the last one back, until one has rows.
    pub async fn read<T: Send + 'static>(
        list: impl Fn() -> OrdersBuilder<Shop, T>,
        now: Timestamp,
        unknown_status: fn(&T) -> Option<String>,
    ) -> Result<Self, Error> {
        // Lists by creation have the longer windows.
        let has_created = list().by(By::Created).since(now).is_ok();
        let by = if has_created {
            By::Created
        } else {
            By::Changed
        };
        let ago = |length| now.checked_sub(length).unwrap_or(now);
        let mut sample = Self::default();
        for day in 0..MOST_DAYS {
            let (from, to) = (ago(DAY * (day + 1)), ago(DAY * day));
            let is_whole = sample
                .add(list().by(by), (from, to), unknown_status)
                .await?;
            if !is_whole && day == 0 {
                let latest = (ago(HALF_AN_HOUR), now);
                sample.add(list().by(by), latest, unknown_status).await?;
            }
            if !is_whole || sample.rows > 0 {
                break;
            }
        }
        Ok(sample)
    }

    /// Adds a range's first rows, and says whether they came near its end.
    async fn add<T: Send + 'static>(
        &mut self,
        list: OrdersBuilder<Shop, T>,
        (from, to): (Timestamp, Timestamp),
        unknown_status: fn(&T) -> Option<String>,
    ) -> Result<bool, Error> {
        let (sender, misfits) = mpsc::channel();
        let mut rows = list
            .hold_back(Duration::ZERO)
            .set_aside(move |row| _ = sender.send(row.error().message().to_owned()))
            .between(from, to)?;
        for _ in 0..MOST_PAGES {
            let page = rows.next_page().await.transpose()?.unwrap_or_default();
            self.rows += page.len();
            self.unknown.extend(page.iter().filter_map(unknown_status));
            if page.is_empty() || self.rows >= ENOUGH_ROWS {
                break;
            }
        }
        for misfit in misfits.try_iter() {
            self.rows += 1;
            self.misfits.insert(misfit);
        }
        Ok(rows.checkpoint().reached().checked_add(HALF_AN_HOUR) >= Some(to))
    }
}
