//! Tells the app what becomes of its grants, on a thread where that can do no harm.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;

use tokio::sync::mpsc;

use super::Shop;
use crate::Error;

/// How many events may wait for a hook that is slow or stuck: a few for each of very many shops.
const BACKLOG: usize = 100_000;

pub(crate) type Hook = Box<dyn FnMut(TokenEvent) + Send + Sync>;

/// Something that happened to a grant; see [`on_token_event`](crate::ClientBuilder::on_token_event).
/// It holds no token.
#[derive(Debug, Clone)]
pub struct TokenEvent {
    kind: TokenEventKind,
    shop_id: Option<String>,
    error: Option<Error>,
}

/// What a [`TokenEvent`] reports.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenEventKind {
    /// This client refreshed the token.
    Refreshed,
    /// This client tried to refresh the token, and failed.
    RefreshFailed,
    /// The grant is revoked or has run out. Each client that meets such a grant says so.
    NeedsConsent,
    /// The store did not take new tokens, so this process has the only copy.
    OnlyInMemory,
    /// The tokens that were only in memory need this process no more.
    Stored,
}

impl TokenEvent {
    /// What happened.
    pub fn kind(&self) -> TokenEventKind {
        self.kind
    }

    /// The shop's id, or `None` for the app's own token.
    pub fn shop_id(&self) -> Option<&str> {
        self.shop_id.as_deref()
    }

    /// The cause, if the event is bad news.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }
}

#[derive(Clone, Default)]
pub(super) struct Events(Option<mpsc::Sender<TokenEvent>>);

impl Events {
    /// The thread ends with the client, once it has passed on what is left.
    pub(super) fn to(mut hook: Hook) -> Result<Self, Error> {
        let (sender, mut receiver) = mpsc::channel(BACKLOG);
        let deliver = move || {
            while let Some(event) = receiver.blocking_recv() {
                if catch_unwind(AssertUnwindSafe(|| hook(event))).is_err() {
                    tracing::error!("the hook for token events panicked");
                }
            }
        };
        let thread = thread::Builder::new().name("kaifang-events".to_owned());
        thread.spawn(deliver).map_err(|error| {
            Error::invalid(format!(
                "no thread can be started for `on_token_event`: {error}"
            ))
        })?;
        Ok(Self(Some(sender)))
    }

    pub(super) fn tell(&self, kind: TokenEventKind, shop: &Shop, error: Option<&Error>) {
        let Some(sender) = &self.0 else { return };
        let event = TokenEvent {
            kind,
            shop_id: (!shop.is_the_app()).then(|| shop.id().to_owned()),
            // The reply to a refresh can hold tokens.
            error: error.cloned().map(Error::without_raw_reply),
        };
        if sender.try_send(event).is_err() {
            tracing::warn!(
                ?kind,
                shop = shop.id(),
                "the hook for token events is too far behind to be told"
            );
        }
    }
}
