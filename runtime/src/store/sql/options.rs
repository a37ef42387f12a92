//! From a URL to the first connection. Every parameter is honoured or refused, and tokens cross a
//! network unprotected only if the URL says so.

use std::env;
use std::net::IpAddr;

use super::pool::within_time;
use super::{Dialect, Options};
use crate::Error;
use crate::network::{TlsFault, is_loopback};
use crate::store::url::ServerUrl;

/// What a server's URL may say.
pub(super) struct UrlSyntax {
    pub(super) schemes: &'static [&'static str],
    pub(super) mode: Setting,
    pub(super) ca_file: Setting,
    /// Where to connect in place of the host.
    pub(super) address: Setting,
    /// All else that the driver knows. It would pass over any other parameter.
    pub(super) others: &'static [&'static str],
    /// What to write in place of parameters that other drivers have.
    pub(super) replacements: &'static [(&'static str, &'static str)],
    /// The modes that turn TLS off, use it if it is offered, and check the certificate.
    pub(super) modes: [&'static str; 3],
}

pub(super) struct Setting {
    /// The usual one first.
    pub(super) names: &'static [&'static str],
    /// Where the driver looks if the URL does not have it.
    pub(super) variable: Option<&'static str>,
}

impl Setting {
    fn in_url(&self, url: &ServerUrl<'_>) -> Option<String> {
        let given = url
            .parameters()
            .filter(|(name, _)| self.names.contains(&&**name));
        given.last().map(|(_, value)| value)
    }

    fn value(&self, url: &ServerUrl<'_>) -> Option<String> {
        let value = self.in_url(url).or_else(|| env::var(self.variable?).ok());
        value.filter(|value| !value.is_empty())
    }
}

pub(super) async fn connect<D: Dialect>(
    url: &ServerUrl<'_>,
) -> Result<(Options<D>, D::Connection), Error> {
    let syntax = &D::URL;
    syntax.check(url).map_err(|why| url.refusal(why))?;
    let mut options: Options<D> = url.whole.parse().map_err(|error| url.refusal(error))?;
    if let Some(host) = D::host(&options) {
        if syntax.verifies(url, host).map_err(|why| url.refusal(why))? {
            options = D::verifying(options);
        }
    } else if syntax.address.in_url(url).is_some() {
        return Err(url.refusal(format_args!(
            "the driver would use a Unix socket in place of `{}`; give the server as the URL's host",
            syntax.address.names[0]
        )));
    }
    match within_time(D::connect(&options)).await {
        Ok(connection) => Ok((options, connection)),
        Err(error) => Err(syntax.explain(url, &error)),
    }
}

impl UrlSyntax {
    fn check(&self, url: &ServerUrl<'_>) -> Result<(), String> {
        if !self.schemes.contains(&url.scheme.as_str()) {
            return Err(format!("its URL must start with `{}://`", self.schemes[0]));
        }
        // The driver would pass over all that follows it.
        if url.rest.contains('#') {
            return Err("its URL has a `#`; in a name or a parameter, write it as %23".to_owned());
        }
        let known = [
            self.mode.names,
            self.ca_file.names,
            self.address.names,
            self.others,
        ]
        .concat();
        // The driver reads `options[name]` as one of `options`.
        let is_known = |name: &str| {
            let is_an_option = name.starts_with("options[") && name.ends_with(']');
            known.contains(&if is_an_option { "options" } else { name })
        };
        let Some((name, _)) = url.parameters().find(|(name, _)| !is_known(name)) else {
            return Ok(());
        };
        Err(
            match self.replacements.iter().find(|(old, _)| *old == name) {
                Some((_, advice)) => format!("the driver cannot honour `{name}`; {advice}"),
                None => format!(
                    "`{name}` is none of its URL's parameters: {}",
                    known.join(", ")
                ),
            },
        )
    }

    /// Whether the certificate of a server that is reached over TCP is checked.
    fn verifies(&self, url: &ServerUrl<'_>, host: &str) -> Result<bool, String> {
        let mode = self.mode.value(url).unwrap_or_default().to_lowercase();
        match mode.as_str() {
            "verify-ca" | "verify_ca" => Err(format!(
                "`{mode}` would protect nothing: the driver adds the system's roots, so any public \
                 certificate would pass; use `{}={}`",
                self.mode.names[0], self.modes[2]
            )),
            "disable" | "disabled" if self.ca_file.in_url(url).is_some() => {
                Err("its URL names a CA file, and turns TLS off".to_owned())
            }
            "disable" | "disabled" => Ok(false),
            _ if self.ca_file.value(url).is_some() => Ok(true),
            "allow" | "prefer" | "preferred" | "require" | "required" => Ok(false),
            _ => {
                // The driver passes over a variable that is no IP address.
                let address = self.address.value(url);
                let address = address.filter(|address| address.parse::<IpAddr>().is_ok());
                Ok(!is_loopback(address.as_deref().unwrap_or(host)))
            }
        }
    }

    fn explain(&self, url: &ServerUrl<'_>, error: &sqlx::Error) -> Error {
        let ca_file = self.ca_file.in_url(url);
        if let Some(path) = &ca_file
            && let Err(error) = std::fs::File::open(path)
        {
            return url.refusal(format_args!("cannot read {path}: {error}"));
        }
        let (words, mode, [off, unchecked, _]) =
            (error.to_string(), self.mode.names[0], self.modes);
        let is_of_tls = matches!(error, sqlx::Error::Tls(_)) || words.contains("certificate");
        let advice = match TlsFault::told_by(&words) {
            Some(TlsFault::OldCertificate | TlsFault::NoCommonCipher) => {
                format!("on a private network, `{mode}={off}` connects without TLS")
            }
            _ if is_of_tls && ca_file.is_none() => format!(
                "add `{}=FILE` to trust the server's own authority, or on a private network \
                 `{mode}={unchecked}` to check nothing",
                self.ca_file.names[0]
            ),
            _ => return url.refusal(words),
        };
        let refusal = url.refusal(words);
        Error::new(refusal.kind(), format!("{}; {advice}", refusal.message()))
    }
}
