//! Turns what a platform issued into tokens to store, and decides when they are to be refreshed.

use std::time::Duration;

use super::record::{Stored, Tokens, millis};
use super::{Issuer, now};
use crate::Timestamp;
use crate::platform::{Grant, Lengthens, OAuth};

/// How far two tellings of one expiry may differ, by rounding and the time that a request takes.
const SAME_END: i64 = 60_000;

/// How long a refreshed token is used that by its expiry has ended already. Either a clock is
/// wrong, or the gateway will refuse it; asking again at every call helps in neither case.
const BENEFIT_OF_DOUBT: Duration = Duration::from_secs(60);

/// The circumstances in which a grant was asked for.
pub(super) struct TokenRequest<'a> {
    oauth: Option<&'a dyn OAuth>,
    /// From before the request, so that an expiry errs on the early side.
    pub(super) asked_at: i64,
    /// The same moment by the gateway's clock.
    gateway_time: Timestamp,
}

impl<'a> TokenRequest<'a> {
    pub(super) fn now(app: &'a dyn Issuer) -> Self {
        Self {
            oauth: app.oauth(),
            asked_at: now(),
            gateway_time: app.gateway_time(),
        }
    }

    /// The tokens of a new consent.
    pub(super) fn granted(&self, grant: Grant) -> Tokens {
        let [lifetime, refresh_lifetime] = [grant.expiry, grant.refresh_expiry]
            .map(|expiry| Some(expiry?.left(self.gateway_time)));
        Tokens {
            access_token: Some(Stored(grant.access_token)),
            expires_at: lifetime.map(|lifetime| self.after(lifetime)),
            refresh_at: lifetime.and_then(|lifetime| self.refresh_at(lifetime)),
            refresh_token: grant.refresh_token.map(Stored),
            refresh_expires_at: refresh_lifetime.map(|lifetime| self.after(lifetime)),
            granted_at: Some(self.asked_at),
            shop_name: grant.shop_name,
            scopes: grant.scopes,
            is_refused: false,
        }
    }

    /// The tokens that follow `before`, from which they keep what the platform did not repeat.
    pub(super) fn renewed(&self, grant: Grant, before: Tokens) -> Tokens {
        let mut tokens = self.granted(grant);
        if tokens.expires_at == Some(self.asked_at) {
            (tokens.expires_at, tokens.refresh_at) = (Some(self.after(BENEFIT_OF_DOUBT)), None);
        } else if let (Some(end), Some(old_end)) = (tokens.expires_at, before.expires_at)
            && end.saturating_sub(old_end).saturating_abs()
                < SAME_END.min((end - self.asked_at) / 2)
        {
            // No time was won. Counting from what is left would refresh ever more often as the end nears.
            tokens.refresh_at = before.refresh_at.filter(|due| self.asked_at < *due);
        }
        Tokens {
            refresh_token: tokens.refresh_token.or(before.refresh_token),
            refresh_expires_at: tokens.refresh_expires_at.or(before.refresh_expires_at),
            granted_at: before.granted_at.or(tokens.granted_at),
            shop_name: tokens.shop_name.or(before.shop_name),
            scopes: if tokens.scopes.is_empty() {
                before.scopes
            } else {
                tokens.scopes
            },
            ..tokens
        }
    }

    fn after(&self, lifetime: Duration) -> i64 {
        self.asked_at.saturating_add(millis(lifetime))
    }

    fn refresh_at(&self, lifetime: Duration) -> Option<i64> {
        let oauth = self
            .oauth
            .filter(|oauth| oauth.refresh_lengthens() != Lengthens::Nothing)?;
        let ahead = oauth.refresh_ahead(lifetime).min(lifetime / 2);
        Some(self.after(lifetime) - millis(ahead))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::platform::{Attempt, Exchange, HttpRequest, Node};
    use crate::{Endpoint, Error};

    const MINUTE: i64 = 60_000;
    const HOUR: i64 = 60 * MINUTE;

    /// What a refresh lengthens, and how many minutes ahead it is of use.
    struct Rules(Lengthens, u64);
    struct Defaults;

    macro_rules! oauth {
        ($name:ident { $($rest:item)* }) => {
            impl OAuth for $name {
                fn consent_page(&self, _: &[String]) -> String { unreachable!() }
                fn endpoint(&self, _: Exchange) -> Result<Endpoint, Error> { unreachable!() }
                fn sign(&self, _: Exchange, _: &Attempt<'_>) -> Result<HttpRequest, Error> { unreachable!() }
                fn grant(&self, _: Node<'_>) -> Result<Grant, Error> { unreachable!() }
                $($rest)*
            }
        };
    }
    oauth!(Defaults {});
    oauth!(Rules {
        fn refresh_lengthens(&self) -> Lengthens {
            self.0
        }
        fn refresh_ahead(&self, _: Duration) -> Duration {
            Duration::from_secs(self.1 * 60)
        }
    });

    fn at(oauth: &dyn OAuth, asked_at: i64) -> TokenRequest<'_> {
        TokenRequest {
            oauth: Some(oauth),
            asked_at,
            gateway_time: Timestamp::from_unix_millis(asked_at).unwrap(),
        }
    }

    fn until(end: i64) -> Grant {
        Grant::new("token").expires_at(Timestamp::from_unix_millis(end).unwrap())
    }

    #[test]
    fn a_refresh_comes_a_fifth_ahead_and_at_most_six_hours() {
        for (seconds, refresh_at) in [(100, 80_000), (48 * 3_600, 42 * 3_600_000)] {
            let grant = Grant::new("token").expires_in(Duration::from_secs(seconds));
            assert_eq!(at(&Defaults, 0).granted(grant).refresh_at, Some(refresh_at));
        }
    }

    #[test]
    fn a_platform_says_when_an_early_refresh_is_of_use() {
        for (rules, end, refresh_at) in [
            (
                Rules(Lengthens::Grant, 50),
                168 * HOUR,
                Some(167 * HOUR + 10 * MINUTE),
            ),
            (Rules(Lengthens::Grant, 50), 20 * MINUTE, Some(10 * MINUTE)),
            (Rules(Lengthens::Nothing, 50), 24 * HOUR, None),
        ] {
            assert_eq!(at(&rules, 0).granted(until(end)).refresh_at, refresh_at);
        }
    }

    #[test]
    fn an_early_refresh_that_wins_no_time_is_the_last() {
        let first = at(&Defaults, 0).granted(until(10 * HOUR));
        for (asked_at, end, refresh_at) in [
            (8 * HOUR, 10 * HOUR + 900, None),
            (8 * HOUR, 10 * HOUR - 900, None),
            (HOUR, 10 * HOUR, Some(8 * HOUR)),
            (8 * HOUR, 18 * HOUR, Some(16 * HOUR)),
        ] {
            let second = at(&Defaults, asked_at).renewed(until(end), first.clone());
            assert_eq!(
                (second.expires_at, second.refresh_at),
                (Some(end), refresh_at)
            );
        }
    }

    #[test]
    fn a_refreshed_token_that_seems_to_have_ended_is_tried_for_a_minute() {
        let tokens = at(&Defaults, 2 * HOUR).renewed(until(HOUR), Tokens::default());
        assert_eq!(
            (tokens.expires_at, tokens.refresh_at),
            (Some(2 * HOUR + MINUTE), None)
        );
    }

    #[test]
    fn an_end_is_read_by_the_gateways_clock() {
        let request = TokenRequest {
            asked_at: 5 * HOUR,
            ..at(&Defaults, 0)
        };
        assert_eq!(request.granted(until(HOUR)).expires_at, Some(6 * HOUR));
    }
}
