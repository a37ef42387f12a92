//! A shop's stored record, and the rules for changing it. Times are Unix milliseconds.
//!
//! The lock on refreshing is part of the record, so one compare-and-swap changes both. Each lock
//! and each consent takes a higher *serial* number than any before it, and tokens are only ever
//! replaced by those of a higher serial. That keeps a late holder from overwriting a newer token.

use std::time::Duration;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::platform::Secret;

/// For how many leases a holder that never finished is waited for. Only time in which the store
/// takes writes counts, since each excuse is used up by one.
const EXCUSES: u32 = 4;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Record {
    pub(super) tokens: Tokens,
    /// The serial of the lease or consent that got these tokens.
    #[serde(rename = "turn")]
    pub(super) serial: i64,
    pub(super) lease: Option<Lease>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Tokens {
    /// Absent only while the first token that needs no consent is being fetched.
    pub(super) access_token: Option<Stored>,
    pub(super) expires_at: Option<i64>,
    pub(super) refresh_at: Option<i64>,
    pub(super) refresh_token: Option<Stored>,
    pub(super) refresh_expires_at: Option<i64>,
    /// When the seller consented, which a refresh does not change.
    pub(super) granted_at: Option<i64>,
    pub(super) shop_name: Option<String>,
    pub(super) scopes: Vec<String>,
    /// The access token cannot be refreshed, and no method is known to take it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_refused: bool,
}

/// Nobody else refreshes before `until`: one is at it, or the last one failed.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Lease {
    #[serde(rename = "turn")]
    pub(super) serial: i64,
    pub(super) until: i64,
    /// How many refreshes in a row have failed.
    pub(super) failures: u32,
    /// Set once its holder has failed.
    pub(super) failure: Option<Failure>,
    /// The platform may have issued tokens that nobody stored, so the stored ones may soon die.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) in_doubt: bool,
    /// How many more refusals of the refresh token are put down to an earlier holder, which may have
    /// used it and have the new tokens in memory.
    #[serde(default)]
    pub(super) excuses: u32,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Failure {
    pub(super) reason: String,
    pub(super) ends_grant: bool,
    /// It would have ended the grant, but used up one of the lease's `excuses`.
    #[serde(default)]
    pub(super) is_excused: bool,
}

impl Tokens {
    pub(super) fn are_good(&self, now: i64) -> bool {
        self.access_token.is_some() && self.expires_at.is_none_or(|end| now < end)
    }

    pub(super) fn can_refresh(&self, now: i64) -> bool {
        self.refresh_token.is_some() && self.refresh_expires_at.is_none_or(|end| now < end)
    }

    pub(super) fn hold(&self, token: &Secret) -> bool {
        self.access_token
            .as_ref()
            .is_some_and(|own| own.0.expose() == token.expose())
    }
}

impl Lease {
    /// Whether some worker may be about to store newer tokens.
    pub(super) fn may_bring_tokens(&self) -> bool {
        self.failure
            .as_ref()
            .is_none_or(|failure| failure.is_excused)
    }
}

impl Record {
    pub(super) fn failure(&self) -> Option<&Failure> {
        self.lease.as_ref()?.failure.as_ref()
    }

    pub(super) fn is_dead(&self) -> bool {
        self.failure().is_some_and(|failure| failure.ends_grant)
    }

    /// Whether a refresh may have been made whose tokens were lost, with its worker or its reply.
    pub(super) fn is_in_doubt(&self) -> bool {
        let in_doubt = |lease: &Lease| lease.in_doubt || lease.failure.is_none();
        self.lease.as_ref().is_some_and(in_doubt) && !self.is_dead()
    }

    /// Whether a refresh is wanted, or one has begun and not succeeded.
    pub(super) fn is_due(&self, now: i64) -> bool {
        !self.tokens.are_good(now)
            || self.tokens.refresh_at.is_some_and(|start| now >= start)
            || self.lease.is_some()
    }

    /// Serials follow the clock, so that they go on rising when a shop is removed and added again.
    pub(super) fn next_serial(&self, now: i64) -> i64 {
        let last = self
            .lease
            .as_ref()
            .map_or(self.serial, |lease| lease.serial.max(self.serial));
        now.max(last.saturating_add(1))
    }

    pub(super) fn leased(mut self, now: i64, length: Duration) -> Self {
        self.lease = Some(Lease {
            serial: self.next_serial(now),
            until: now.saturating_add(millis(length)),
            failures: self.lease.as_ref().map_or(0, |lease| lease.failures),
            failure: None,
            in_doubt: self.is_in_doubt(),
            excuses: match &self.lease {
                Some(unfinished) if unfinished.failure.is_none() => EXCUSES,
                earlier => earlier.as_ref().map_or(0, |lease| lease.excuses),
            },
        });
        self
    }

    /// The record with the tokens of `serial`, or `None` if it has newer ones.
    pub(super) fn refreshed(self, serial: i64, tokens: &Tokens) -> Option<Self> {
        (serial > self.serial).then(|| Self {
            tokens: tokens.clone(),
            serial,
            // A later holder that is still at work keeps its lease; its tokens will be newer still.
            lease: self
                .lease
                .filter(|lease| lease.serial > serial && lease.failure.is_none()),
        })
    }

    /// The record once the refresh that began as `leased` has failed, or `None` if the lease has passed on.
    pub(super) fn failed(
        mut self,
        leased: &Self,
        failure: &Failure,
        until: impl Fn(u32) -> i64,
    ) -> Option<Self> {
        let serial = leased.lease.as_ref()?.serial;
        let lease = self.lease.take().filter(|lease| lease.serial == serial)?;
        // If a late holder brought tokens meanwhile, the failure says nothing about those.
        self.lease = (self.serial == leased.serial).then(|| Lease {
            serial,
            until: until(lease.failures),
            failures: lease.failures.saturating_add(1),
            failure: Some(failure.clone()),
            in_doubt: lease.in_doubt,
            excuses: lease.excuses.saturating_sub(failure.is_excused.into()),
        });
        Some(self)
    }
}

pub(super) fn millis(duration: Duration) -> i64 {
    i64::try_from(duration.as_millis()).unwrap_or(i64::MAX)
}

/// A token that may be serialized, which a bare [`Secret`] may not.
#[derive(Clone)]
pub(super) struct Stored(pub(super) Secret);

impl Serialize for Stored {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.0.expose())
    }
}

impl<'de> Deserialize<'de> for Stored {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(|token| Self(Secret::new(token)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LEASE: Duration = Duration::from_secs(30);

    fn tokens(access_token: &str) -> Tokens {
        Tokens {
            access_token: Some(Stored(Secret::new(access_token))),
            ..Tokens::default()
        }
    }

    fn serial(record: &Record) -> i64 {
        record.lease.as_ref().unwrap().serial
    }

    #[test]
    fn the_later_holder_wins_whichever_stores_first() {
        let first = Record::default().leased(1_000, LEASE);
        // The second worker's clock is behind.
        let second = first.clone().leased(900, LEASE);

        let stored = second
            .clone()
            .refreshed(serial(&second), &tokens("newer"))
            .unwrap();
        assert!(stored.refreshed(serial(&first), &tokens("older")).is_none());

        let stored = second
            .clone()
            .refreshed(serial(&first), &tokens("older"))
            .unwrap();
        let stored = stored.refreshed(serial(&second), &tokens("newer")).unwrap();
        assert!(stored.tokens.hold(&Secret::new("newer")) && stored.lease.is_none());
    }

    #[test]
    fn a_late_holder_saves_a_grant_that_the_next_found_dead() {
        let first = Record::default().leased(1_000, LEASE);
        let second = first.clone().leased(40_000, LEASE);
        let discarded = Failure {
            reason: "used twice".into(),
            ends_grant: true,
            is_excused: false,
        };

        let dead = second
            .clone()
            .failed(&second, &discarded, |_| 50_000)
            .unwrap();
        assert!(dead.is_dead());
        assert!(
            !dead
                .refreshed(serial(&first), &tokens("late"))
                .unwrap()
                .is_dead()
        );

        let saved = second
            .clone()
            .refreshed(serial(&first), &tokens("late"))
            .unwrap();
        assert!(
            !saved
                .failed(&second, &discarded, |_| 50_000)
                .unwrap()
                .is_dead()
        );
    }
}
