//! The usual rules: each refresh gives a new pair, and the used refresh token dies after a grace.

use super::grants::{Grants, Issued, TokenFault, seconds_left};
use crate::clock::{DAY, HOUR, MINUTE};
use crate::gateway::Gateway;

const ACCESS_LIFETIME: i64 = 48 * HOUR;
const REFRESH_LIFETIME: i64 = 180 * DAY;
const GRACE: i64 = 5 * MINUTE;

impl Grants {
    pub fn exchange(&mut self, gateway: Gateway, code: &str, now: i64) -> Option<Issued> {
        let shop = self.redeem(code, now)?;
        let ends = now.saturating_add(self.refresh_lifetime.unwrap_or(REFRESH_LIFETIME));
        Some(self.issue(gateway, shop, self.access_ends(now), ends, now))
    }

    /// The new refresh token keeps the old one's expiry, and the old access token lives on.
    pub fn rotate(
        &mut self,
        gateway: Gateway,
        token: &str,
        now: i64,
    ) -> Result<Issued, TokenFault> {
        let old = self.pair(gateway, token, now)?;
        self.retire(
            token,
            i64::MAX,
            now.saturating_add(self.grace.unwrap_or(GRACE)),
        );
        self.count_refresh(&old.shop);
        Ok(self.issue(
            gateway,
            old.shop,
            self.access_ends(now),
            old.refresh_expires,
            now,
        ))
    }

    /// A new access token, and its lifetime in seconds.
    pub fn issue_access(
        &mut self,
        gateway: Gateway,
        shop: Option<&str>,
        now: i64,
    ) -> (String, i64) {
        let ends = self.access_ends(now);
        (
            self.issue_until(gateway, shop, ends),
            seconds_left(ends, now),
        )
    }

    fn access_ends(&self, now: i64) -> i64 {
        now.saturating_add(self.access_lifetime.unwrap_or(ACCESS_LIFETIME))
    }
}
