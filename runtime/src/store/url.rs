//! What holds for every server's URL: its password goes in no error, and to no wrong host.

use std::fmt::Display;

use percent_encoding::percent_decode_str;

use crate::network::with_tls_remedy;
use crate::secret::Secret;
use crate::{Error, ErrorKind};

/// A URL in its parts, still encoded. Unlike a standard one it may name several hosts.
pub(super) struct ServerUrl<'a> {
    server: &'static str,
    pub(super) whole: &'a str,
    /// In lower case.
    pub(super) scheme: String,
    /// `user:password@`, or empty.
    pub(super) login: &'a str,
    #[cfg_attr(not(feature = "redis"), expect(dead_code))]
    pub(super) hosts: &'a str,
    /// The path, query and fragment.
    pub(super) rest: &'a str,
}

impl<'a> ServerUrl<'a> {
    pub(super) fn split(server: &'static str, pasted: &'a str) -> Result<Self, Error> {
        let whole = Secret::trim(pasted);
        // Whatever is no scheme could be a password, and is not repeated.
        let is_of_a_scheme = |c: char| c.is_ascii_alphanumeric() || c == '+';
        let (scheme, after) = whole
            .split_once(':')
            .filter(|(scheme, after)| scheme.chars().all(is_of_a_scheme) && after.starts_with('/'))
            .unwrap_or(("", ""));
        let after = after.strip_prefix("//").unwrap_or(after);
        let (authority, rest) = after.split_at(after.find(['/', '?', '#']).unwrap_or(after.len()));
        let (login, hosts) = authority.split_at(authority.rfind('@').map_or(0, |at| at + 1));
        let url = Self {
            server,
            whole,
            scheme: scheme.to_ascii_lowercase(),
            login,
            hosts,
            rest,
        };
        // `user:12/34@host` is a valid URL of the host `user`.
        if !url.scheme.ends_with("unix") && rest.contains('@') {
            return Err(url.refusal(
                "its URL has an `@` out of place; in a password or a parameter, \
                 write `/`, `?`, `#` and `@` as %2F, %3F, %23 and %40",
            ));
        }
        Ok(url)
    }

    /// The query's names and values, decoded.
    pub(super) fn parameters(&self) -> impl Iterator<Item = (String, String)> {
        let (_, query) = self.rest.split_once('?').unwrap_or_default();
        let (query, _) = query.split_once('#').unwrap_or((query, ""));
        let pairs = query.split('&').filter(|pair| !pair.is_empty());
        pairs.map(|pair| {
            let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
            (decoded(name), decoded(value))
        })
    }

    /// Why there is no connection, less any password that a driver or the server repeated.
    pub(super) fn refusal(&self, why: impl Display) -> Error {
        let in_login = self.login.trim_end_matches('@').split_once(':');
        let in_query = self.parameters().filter(|(name, _)| name.contains("pass"));
        let passwords: Vec<_> = (in_login.map(|(_, password)| decoded(password)).into_iter())
            .chain(in_query.map(|(_, password)| password))
            .map(Secret::new)
            .collect();
        let why =
            Error::new(ErrorKind::Store, with_tls_remedy(why.to_string())).masking(&passwords);
        let message = format!("cannot connect to {}: {}", self.server, why.message());
        Error::new(ErrorKind::Store, message)
    }
}

pub(super) fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}
