//! All that goes into one signature.

use std::fmt;

use super::{Layout, Params, Secret};
use crate::{Endpoint, Error, Timestamp};

/// One attempt at a call, as handed to [`Platform::sign`](super::Platform::sign).
pub struct Attempt<'a> {
    pub(crate) base_url: &'a str,
    /// Whether the user has put another address in place of the platform's own.
    pub(crate) is_redirected: bool,
    pub(crate) endpoint: &'a Endpoint,
    pub(crate) params: &'a Params,
    pub(crate) token: Option<&'a Secret>,
    pub(crate) time: Timestamp,
    pub(crate) nonce: [u8; 32],
}

impl<'a> Attempt<'a> {
    /// The method being called.
    pub fn endpoint(&self) -> &'a Endpoint {
        self.endpoint
    }

    /// The method's name, refused unless it is words joined by dots, which are safe in a URL's path.
    pub fn dotted_method(&self) -> Result<&'a str, Error> {
        let method = self.endpoint.method();
        let is_word = |word: &[u8]| {
            let allowed = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
            !word.is_empty() && word.iter().all(allowed)
        };
        if method.as_bytes().split(|byte| *byte == b'.').all(is_word) {
            Ok(method)
        } else {
            Err(Error::invalid(
                "a method's name is letters, digits, `_` and `-`, joined by dots",
            ))
        }
    }

    /// The business parameters.
    pub fn params(&self) -> &'a Params {
        self.params
    }

    /// Refuses a flat or file parameter that has the name of one of the platform's own.
    pub fn reserve(&self, is_own: impl Fn(&str) -> bool) -> Result<(), Error> {
        let pairs = self.params.pairs().map(|(name, _)| name);
        let mut names = pairs.chain(self.params.files().map(|(name, _)| name));
        match names.find(|name| is_own(name)) {
            Some(name) => Err(Error::invalid(format!(
                "`{name}` is one of the platform's own parameters, which the client sets"
            ))),
            None => Ok(()),
        }
    }

    /// The shop's token, never blank, if this call is to carry one.
    pub fn token(&self) -> Option<&'a str> {
        self.token.map(Secret::expose)
    }

    /// The time to sign, corrected for a known difference from the gateway's clock.
    pub fn time(&self) -> Timestamp {
        self.time
    }

    /// 32 random letters and digits, new for each attempt.
    pub fn nonce(&self) -> &str {
        str::from_utf8(&self.nonce).unwrap_or_default()
    }

    /// Starts the HTTP request, at `path` under the gateway. The path is taken as it is.
    pub fn layout(&self, path: &str) -> Layout<'_> {
        Layout::new(self.base_url, path, self.nonce())
    }

    /// As [`layout`](Self::layout), on another of the platform's hosts, such as `https://upload.example.com`.
    ///
    /// A [`base_url`](crate::ClientBuilder::base_url) stands for every host, so that a client that is
    /// pointed at a sandbox or a relay sends nothing past it.
    pub fn layout_on(&self, host: &str, path: &str) -> Layout<'_> {
        let host = if self.is_redirected {
            self.base_url
        } else {
            host
        };
        Layout::new(host.trim_end_matches('/'), path, self.nonce())
    }
}

impl fmt::Debug for Attempt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Attempt")
            .field("endpoint", self.endpoint)
            .field("time", &self.time)
            .finish_non_exhaustive()
    }
}
