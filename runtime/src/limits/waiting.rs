//! Waiting for a permit under the rate limits: in order, and without polling.
//!
//! A call passes through up to three queues: of the calls with exactly its lanes, of those with its
//! method's and the app's, and of those with the app's. Only a call at the front of all its queues
//! asks for a permit, so a backlog costs nothing. If it must wait, it holds only the queues whose
//! every call needs the lane that is full, so one busy shop or method holds up no other.

use std::time::Duration;

use tokio::time::{Instant, sleep, sleep_until};

use super::permit::{HORIZON, Permit};
use super::rate::Route;
use super::{Limits, check_wait};
use crate::Error;
use crate::shared_state::lock;

/// How far ahead a permit can be booked in a lane that [covers all](super::permit::Lane::covers_all).
/// Machines then line up there, and none has to ask twice. A call that is dropped wastes its permit.
const REACH: Duration = Duration::from_secs(1);

impl Limits {
    pub(super) async fn take_permit(&self, route: &Route, deadline: Instant) -> Result<(), Error> {
        let (ticket, lanes) = (lock(&self.local).ticket(), &route.lanes[..]);
        let mut fronts = Vec::new();
        let start = loop {
            for &length in &route.queues[fronts.len()..] {
                let queue = lock(&self.local).queue(&lanes[..length]);
                fronts.push(queue.front(ticket).await);
            }
            let reach = REACH.min(deadline.saturating_duration_since(Instant::now()));
            let shared = match &self.shared {
                Some(shared) => shared.take_permit(lanes, reach).await?,
                None => None,
            };
            let now = Instant::now();
            match shared.unwrap_or_else(|| lock(&self.local).take_permit(lanes, reach, now)) {
                Permit::StartsIn(wait) => break now + wait,
                Permit::NotBefore { wait, lane } => {
                    check_wait(wait, deadline, "the client's own rate limit has no room")?;
                    fronts.truncate(route.queues.partition_point(|length| *length > lane));
                    let can_book_ahead = lanes.get(lane).is_some_and(|lane| lane.covers_all);
                    let early = if can_book_ahead { REACH } else { HORIZON };
                    sleep(wait.saturating_sub(early / 2)).await;
                }
            }
        };
        // The next call books no sooner than it must, so that a stall here leaves few permits to bunch up.
        if let Some(soon) = start
            .checked_sub(HORIZON)
            .filter(|soon| *soon > Instant::now())
        {
            sleep_until(soon).await;
        }
        drop(fronts);
        if start > Instant::now() {
            sleep_until(start).await;
        }
        Ok(())
    }
}
