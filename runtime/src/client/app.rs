//! What all clients of one app share, and what tells them apart.

use std::borrow::Cow;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::nonce::Nonces;
use super::observer::Observer;
use super::policy::Policy;
use super::transport::Transport;
use crate::clock::Clock;
use crate::limits::{Bearer, Limits};
use crate::platform::{Encoding, Exchange, Params, Secret};
use crate::tokens::{Shop, Shops};
use crate::{Auth, Endpoint, Error, ErrorKind, Platform};

/// One app on one platform. Nothing here is generic, so it is compiled once.
pub(crate) struct App {
    pub(crate) platform: Box<dyn Platform>,
    pub(super) encoding: Encoding,
    pub(super) secrets: Vec<Secret>,
    pub(super) base_url: String,
    pub(super) is_redirected: bool,
    pub(super) transport: Transport,
    pub(super) policy: Policy,
    pub(crate) limits: Limits,
    pub(super) clock: Clock,
    pub(super) nonces: Nonces,
    pub(super) observer: Option<Observer>,
    pub(super) shops: Shops,
    /// Whether the user chose a store.
    pub(super) has_store: bool,
}

/// On whose behalf a client calls.
#[derive(Debug, Clone)]
pub(crate) enum Caller {
    App,
    /// A token that the user keeps, perhaps with the id of its shop.
    Token(Arc<Secret>, Option<Arc<str>>),
    Shop(Arc<Shop>),
}

/// What one call sends, whatever the number of attempts.
pub(crate) struct Job<'a> {
    pub(crate) endpoint: &'a Endpoint,
    pub(crate) params: &'a Params,
    /// Set if this is a request for tokens.
    pub(crate) exchange: Option<Exchange>,
    /// The shop whose tokens such a request renews.
    pub(crate) renews: Option<&'a str>,
}

impl<'a> Job<'a> {
    /// One that is no request for tokens.
    pub(super) fn call(endpoint: &'a Endpoint, params: &'a Params) -> Self {
        Self {
            endpoint,
            params,
            exchange: None,
            renews: None,
        }
    }
}

impl App {
    /// The caller whose token this endpoint is to carry, which is none if it takes none.
    pub(super) fn bearer<'a>(
        &self,
        caller: &'a Caller,
        endpoint: &Endpoint,
    ) -> Result<&'a Caller, Error> {
        let auth = endpoint.auth().unwrap_or_else(|| self.platform.auth());
        match (auth, caller) {
            (Auth::None, _) => Ok(&Caller::App),
            (Auth::Required, Caller::App) => Err(Error::new(
                ErrorKind::Token,
                "this method needs a shop's token, so call it through `with_token` or `shop`",
            )),
            (_, Caller::Token(token, _)) if token.expose().is_empty() => {
                Err(Error::new(ErrorKind::Token, "the token is blank"))
            }
            _ => Ok(caller),
        }
    }

    pub(crate) fn mask<'a>(
        &'a self,
        error: Error,
        tokens: impl IntoIterator<Item = &'a Secret>,
    ) -> Error {
        error.masking(tokens.into_iter().chain(&self.secrets))
    }
}

impl Caller {
    pub(super) fn shop_id(&self) -> Option<&str> {
        match self {
            Self::App => None,
            Self::Token(_, shop_id) => shop_id.as_deref(),
            Self::Shop(shop) => Some(shop.id()),
        }
    }

    /// The token, where it can be had without I/O.
    pub(super) fn known_token(&self) -> Option<Arc<Secret>> {
        match self {
            Self::App => None,
            Self::Token(token, _) => Some(Arc::clone(token)),
            Self::Shop(shop) => shop.cached_token(),
        }
    }
}

impl Bearer for Caller {
    /// Keys can be stored, so a token gives only its hash.
    fn shop_key(&self) -> Cow<'_, str> {
        match self {
            Self::App => "".into(),
            Self::Token(token, _) => hex::encode(&Sha256::digest(token.expose())[..12]).into(),
            Self::Shop(shop) => shop.id().into(),
        }
    }
}
