//! What to do about a token that the gateway refused.
//!
//! The refusal may be the token's fault or the method's. A method that refuses every token must not
//! have the shop's refreshed over and over, as each refresh can end the token that other calls carry.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;

use super::record::Tokens;
use crate::Error;
use crate::platform::Secret;

/// How long a method that caused a refresh causes no other, unless that one helped. It doubles each time.
const FIRST_PAUSE: Duration = Duration::from_secs(60);
const MOST_DOUBLINGS: u32 = 5;

/// The gateway's refusal of the token that one call carried.
pub(crate) struct RefusedToken {
    pub(crate) token: Arc<Secret>,
    pub(super) method: String,
    pub(super) error: Error,
    pub(super) is_revocation: bool,
    /// Whether the token is taken to be of no use to other methods either.
    pub(super) ends_token: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Remedy {
    /// Use a newer token if the store has one, or another worker is getting one.
    Look,
    /// Failing that, refresh.
    Refresh,
    /// Failing that, mark the grant as dead.
    GiveUp,
}

/// One shop's refusals in one process.
#[derive(Default)]
pub(super) struct RefusedTokens {
    waiting: Vec<Arc<RefusedToken>>,
    /// The methods for which the last refresh is not known to have helped.
    suspects: HashMap<String, Suspect>,
}

struct Suspect {
    /// What the refresh was made for.
    cause: Arc<RefusedToken>,
    until: Instant,
    doublings: u32,
}

/// The refusals that one renewal has to answer, each with its remedy.
pub(super) struct Remedies(Vec<(Arc<RefusedToken>, Remedy)>);

impl RefusedTokens {
    /// Of all the calls to a method that were refused a token, the first speaks for the rest.
    pub(super) fn add(&mut self, refusal: &Arc<RefusedToken>) -> Remedy {
        let is_known = self.waiting.iter().any(|known| {
            known.is_of(&refusal.token)
                && (&known.method, known.is_revocation) == (&refusal.method, refusal.is_revocation)
        });
        if !is_known {
            self.waiting.push(Arc::clone(refusal));
        }
        self.remedy(refusal)
    }

    pub(super) fn remedies(&self) -> Remedies {
        let with_remedy = |refusal: &Arc<RefusedToken>| (Arc::clone(refusal), self.remedy(refusal));
        Remedies(self.waiting.iter().map(with_remedy).collect())
    }

    /// Notes that a refresh was tried as one of these remedies.
    pub(super) fn tried_refresh(&mut self, remedies: &Remedies, succeeded: bool) {
        for (refusal, _) in &remedies.0 {
            // A token that is of no use to any method is worth asking for again.
            if (succeeded || !refusal.ends_token) && self.remedy(refusal) == Remedy::Refresh {
                let earlier = self.suspects.get(&refusal.method);
                let doublings =
                    earlier.map_or(0, |earlier| MOST_DOUBLINGS.min(earlier.doublings + 1));
                let until = Instant::now() + FIRST_PAUSE * (1 << doublings);
                let suspect = Suspect {
                    cause: Arc::clone(refusal),
                    until,
                    doublings,
                };
                self.suspects.insert(refusal.method.clone(), suspect);
            }
        }
    }

    /// Drops the refusals if these remedies cover them all, and says whether they did.
    pub(super) fn answered(&mut self, remedies: &Remedies) -> bool {
        let are_all = self.waiting.len() == remedies.0.len();
        if are_all {
            self.waiting.clear();
        }
        are_all
    }

    /// Only the call that caused a refresh can show that it helped. A method may refuse tokens for
    /// some arguments alone, and its other calls be refused just because that refresh ended theirs.
    pub(super) fn clear_of_suspicion(&mut self, overcome: &[Arc<RefusedToken>]) {
        let is_overcome =
            |cause: &Arc<RefusedToken>| overcome.iter().any(|refusal| Arc::ptr_eq(refusal, cause));
        self.suspects
            .retain(|_, suspect| !is_overcome(&suspect.cause));
    }

    pub(super) fn clear_all_of_suspicion(&mut self) {
        self.suspects.clear();
    }

    fn remedy(&self, refusal: &RefusedToken) -> Remedy {
        match self.suspects.get(&refusal.method) {
            _ if refusal.is_revocation => Remedy::GiveUp,
            Some(suspect) if Instant::now() < suspect.until => Remedy::Look,
            _ => Remedy::Refresh,
        }
    }
}

impl RefusedToken {
    pub(super) fn is_of(&self, token: &Secret) -> bool {
        self.token.expose() == token.expose()
    }
}

impl Remedies {
    /// The strongest for these tokens, unless a look in the store is enough.
    pub(super) fn strongest_for(&self, tokens: &Tokens) -> Option<(&RefusedToken, Remedy)> {
        self.0
            .iter()
            .filter(|(refusal, remedy)| *remedy > Remedy::Look && tokens.hold(&refusal.token))
            .map(|(refusal, remedy)| (&**refusal, *remedy))
            .max_by_key(|(refusal, remedy)| (*remedy, refusal.ends_token))
    }
}
