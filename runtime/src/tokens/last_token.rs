//! A token that cannot be refreshed, and whether the gateway still takes it.
//!
//! One refusal may be the method's fault, so such a token stays in use. Its record is marked when
//! nothing speaks for it, and the first call that succeeds with it clears the mark.

use std::time::Duration;

use tokio::time::Instant;

use super::record::Record;
use super::{Shop, Shops};
use crate::platform::Secret;
use crate::shared_state::lock;

/// How long a success speaks for a token against other methods' refusals.
const SPEAKS_FOR: Duration = Duration::from_secs(600);

/// The latest call that succeeded with the token.
pub(super) struct Accepted {
    method: String,
    at: Instant,
}

impl Shop {
    /// Notes that a call succeeded, and says whether the token's record is marked as refused.
    pub(crate) fn note_accepted(&self, method: &str) -> bool {
        let mut state = lock(&self.state);
        let last = state.cached.as_ref().filter(|cached| cached.is_last);
        let Some(is_marked) = last.map(|cached| cached.is_marked) else {
            return false;
        };
        let at = Instant::now();
        match &mut state.accepted {
            Some(accepted) if accepted.method == method => accepted.at = at,
            accepted => {
                *accepted = Some(Accepted {
                    method: method.to_owned(),
                    at,
                });
            }
        }
        is_marked
    }

    /// Whether this method's refusal is the last word on the token.
    pub(super) fn is_refused_by_all(&self, method: &str) -> bool {
        let speaks_for_it =
            |last: &Accepted| last.method != method && last.at.elapsed() < SPEAKS_FOR;
        !lock(&self.state)
            .accepted
            .as_ref()
            .is_some_and(speaks_for_it)
    }

    /// If the store fails, the token's next reading from it shows that, and this is tried again.
    pub(crate) async fn mark_refused(&self, shops: &Shops, token: &Secret, is_refused: bool) {
        match &mut lock(&self.state).cached {
            Some(cached) if cached.is_marked != is_refused => cached.is_marked = is_refused,
            _ => return,
        }
        let marked = |record: Option<Record>| {
            let mut record = record.filter(|record| record.tokens.hold(token))?;
            record.tokens.is_refused = is_refused;
            Some(record)
        };
        _ = shops.records.update(self.place(), marked).await;
    }
}
