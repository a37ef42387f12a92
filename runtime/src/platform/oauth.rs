//! A platform's part in getting tokens.

use super::{Attempt, Grant, HttpRequest, Node};
use crate::{Endpoint, Error, ErrorKind};

/// A platform's part in OAuth; see [`Platform::oauth`](crate::Platform::oauth). It does no I/O.
pub trait OAuth: Send + Sync {
    /// The consent page, with the app's key and the scopes in its query. The client adds
    /// `response_type`, `redirect_uri` and `state`.
    fn consent_page(&self, scopes: &[String]) -> String;

    /// The method that makes this exchange, or why the app cannot make it.
    fn endpoint(&self, exchange: Exchange) -> Result<Endpoint, Error>;

    /// Signs and lays out an exchange. The attempt's parameters are flat: `code`, `refresh_token`, or none.
    fn sign(&self, exchange: Exchange, attempt: &Attempt<'_>) -> Result<HttpRequest, Error>;

    /// Reads the tokens from the payload that [`Platform::open`](crate::Platform::open) found.
    fn grant(&self, payload: Node<'_>) -> Result<Grant, Error>;

    /// Whether a refresh that failed so means that the seller must consent again.
    fn ends_grant(&self, failure: &Error) -> bool {
        failure.kind() == ErrorKind::Token
    }
}

/// What is given in exchange for tokens.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Exchange {
    /// The code from a seller's consent.
    Code,
    /// A refresh token.
    Refresh,
    /// The app's own credentials, for the app's own token.
    ClientCredentials,
}
