//! The URL at which a seller consents, and the `state` that ties the answer to the question.

use std::marker::PhantomData;
use std::sync::Arc;
use std::{fmt, hint};

use super::App;
use crate::{Error, Request};

/// Collects the scopes for a [`Consent`]; see [`Client::consent`](crate::Client::consent).
#[must_use]
pub struct ConsentBuilder<P> {
    app: Arc<App>,
    redirect_uri: String,
    scopes: Vec<String>,
    platform: PhantomData<fn() -> P>,
}

impl<P> ConsentBuilder<P> {
    pub(super) fn new(app: Arc<App>, redirect_uri: String) -> Self {
        Self {
            app,
            redirect_uri,
            scopes: Vec::new(),
            platform: PhantomData,
        }
    }

    /// Asks for the scope that this request needs, if it names one.
    pub fn scope_of<R: Request<Platform = P>>(self) -> Self {
        self.scope(R::ENDPOINT.scope().unwrap_or_default())
    }

    /// Asks for a scope by name.
    pub fn scope(mut self, scope: impl Into<String>) -> Self {
        let scope = scope.into();
        if !scope.is_empty() && !self.scopes.contains(&scope) {
            self.scopes.push(scope);
        }
        self
    }

    /// Makes the URL, with a new random `state`.
    pub fn build(self) -> Result<Consent, Error> {
        let oauth = self.app.required_oauth()?;
        let mut random = [0; 16];
        getrandom::fill(&mut random)
            .map_err(|error| Error::invalid(format!("no randomness: {error}")))?;
        let state = hex::encode(random);

        let url = oauth.consent_url(&self.scopes, &self.redirect_uri, &state)?;
        Ok(Consent { url, state })
    }
}

impl<P> fmt::Debug for ConsentBuilder<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ConsentBuilder")
            .field("redirect_uri", &self.redirect_uri)
            .field("scopes", &self.scopes)
            .finish_non_exhaustive()
    }
}

/// Where to send a seller, and what to remember until the seller returns.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Consent {
    url: String,
    state: String,
}

impl Consent {
    /// The platform's consent page (授权页).
    pub fn url(&self) -> &str {
        &self.url
    }

    /// Keep this in the seller's session, for [`check_state`].
    pub fn state(&self) -> &str {
        &self.state
    }
}

/// Refuses a callback whose `state` is not the one that this seller was sent off with, so that
/// nobody can slip another shop's code into the seller's session.
pub fn check_state(expected: &str, returned: &str) -> Result<(), Error> {
    // Every byte is compared, so that the time taken tells nothing.
    let pairs = expected.bytes().zip(returned.bytes());
    let difference = pairs.fold(0, |all, (a, b)| hint::black_box(all | (a ^ b)));
    if expected.is_empty() || expected.len() != returned.len() || difference != 0 {
        return Err(Error::invalid(
            "the callback's `state` is not the one that was sent; start the consent again",
        ));
    }
    Ok(())
}
