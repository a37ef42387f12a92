//! All that goes into one signature.

use std::fmt;
use std::sync::OnceLock;

use super::method::MethodForm;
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
    pub(crate) shop: Option<&'a str>,
    pub(crate) time: Timestamp,
    pub(crate) nonce: &'a str,
    /// Where the signed text goes, if the attempt is made again only to show that.
    pub(crate) signed_text: Option<&'a OnceLock<String>>,
}

impl<'a> Attempt<'a> {
    /// The method being called.
    pub fn endpoint(&self) -> &'a Endpoint {
        self.endpoint
    }

    /// The method's name, refused unless it is words joined by dots, which are safe in a URL's path.
    pub fn dotted_method(&self) -> Result<&'a str, Error> {
        let method = self.endpoint.method();
        if !MethodForm::Dotted.allows(method) {
            let form = MethodForm::Dotted.described();
            return Err(Error::invalid(format!("a method's name is {form}")));
        }
        Ok(method)
    }

    /// The business parameters.
    pub fn params(&self) -> &'a Params {
        self.params
    }

    /// Refuses a flat or file parameter that has the name of one of the platform's own.
    pub fn reserve(&self, is_own: impl Fn(&str) -> bool) -> Result<(), Error> {
        let pairs = self.params.pairs().map(|(name, _)| name);
        let mut names = pairs.chain(self.params.files().map(|(name, _)| name));
        names
            .find(|name| is_own(name))
            .map_or(Ok(()), |name| Err(Self::reserved(name)))
    }

    pub(super) fn reserved(name: &str) -> Error {
        Error::invalid(format!(
            "`{name}` is one of the platform's own parameters, which the client sets"
        ))
    }

    /// This attempt with other parameters, as when a request for tokens needs more than it is given.
    #[must_use]
    pub fn with_params<'b>(&self, params: &'b Params) -> Attempt<'b>
    where
        'a: 'b,
    {
        Attempt { params, ..*self }
    }

    /// This attempt with another nonce, such as the one in a published example.
    #[must_use]
    pub fn with_nonce<'b>(&self, nonce: &'b str) -> Attempt<'b>
    where
        'a: 'b,
    {
        Attempt { nonce, ..*self }
    }

    /// The shop's token, never blank, if this call is to carry one.
    pub fn token(&self) -> Option<&'a str> {
        self.token.map(Secret::expose)
    }

    /// The id of the shop whose token this call carries, if the client knows it.
    pub fn shop(&self) -> Option<&'a str> {
        self.shop
    }

    /// The time to sign, corrected for a known difference from the gateway's clock.
    pub fn time(&self) -> Timestamp {
        self.time
    }

    /// 32 random letters and digits, new for each attempt.
    pub fn nonce(&self) -> &'a str {
        self.nonce
    }

    /// Offers the text that is digested, for [`Error::signed_text`]. `text` is called only if
    /// somebody wants to see it, and the client masks secrets and the token in it.
    pub fn show_signed_text(&self, text: impl FnOnce() -> String) {
        if let Some(shown) = self.signed_text {
            shown.get_or_init(text);
        }
    }

    pub(super) fn wants_signed_text(&self) -> bool {
        self.signed_text.is_some()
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
