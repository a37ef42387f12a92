//! Whose certificates `rediss://` trusts. All that needs the feature `redis-tls` is here.

use redis::ConnectionInfo;
use redis::cluster::ClusterClientBuilder;

use crate::store::Failure;
use crate::store::url::ServerUrl;

/// Whether a parameter only says that there is no TLS, as `ssl=false` does.
pub(super) fn declines_tls(name: &str, value: &str) -> bool {
    is_about_tls(name) && is_off(value)
}

fn is_about_tls(name: &str) -> bool {
    let name = name.to_lowercase();
    name.contains("ssl") || name.contains("tls")
}

fn is_off(value: &str) -> bool {
    ["false", "0", "no", "off", "disable", "disabled"].contains(&&*value.to_lowercase())
}

/// The system's roots, or else those of the file that the URL names.
pub(super) struct Trust {
    #[cfg(feature = "redis-tls")]
    roots: Option<redis::TlsCertificates>,
}

impl Trust {
    pub(super) const PARAMETER: &str = "ssl-ca";

    fn file(url: &ServerUrl<'_>, is_tls: bool) -> Result<Option<String>, Failure> {
        // Other clients take such parameters for TLS.
        let asks_for_tls = |(name, value): (String, String)| is_about_tls(&name) && !is_off(&value);
        if !is_tls && url.parameters().any(asks_for_tls) {
            return Err("for TLS, its URL must start with `rediss`".into());
        }
        let found = url.parameters().find(|(name, _)| name == Self::PARAMETER);
        Ok(found.map(|(_, path)| path))
    }
}

#[cfg(feature = "redis-tls")]
impl Trust {
    pub(super) fn of(url: &ServerUrl<'_>, is_tls: bool) -> Result<Self, Failure> {
        use rustls::crypto::{CryptoProvider, aws_lc_rs};

        // The driver takes the process's provider, and panics if there are two to choose from.
        if is_tls && CryptoProvider::get_default().is_none() {
            _ = aws_lc_rs::default_provider().install_default();
        }
        let read = |path: String| {
            std::fs::read(&path).map_err(|error| format!("cannot read {path}: {error}"))
        };
        let roots = Self::file(url, is_tls)?.map(read).transpose()?;
        Ok(Self {
            roots: roots.map(|roots| redis::TlsCertificates {
                client_tls: None,
                root_cert: Some(roots),
            }),
        })
    }

    pub(super) fn apply(&self, server: ConnectionInfo) -> Result<ConnectionInfo, Failure> {
        let Some(roots) = self.roots.clone() else {
            return Ok(server);
        };
        let client = redis::Client::build_with_tls(server, roots)?;
        Ok(client.get_connection_info().clone())
    }

    pub(super) fn apply_to_cluster(&self, cluster: ClusterClientBuilder) -> ClusterClientBuilder {
        self.roots
            .iter()
            .cloned()
            .fold(cluster, ClusterClientBuilder::certs)
    }
}

#[cfg(not(feature = "redis-tls"))]
#[expect(
    clippy::unused_self,
    clippy::unnecessary_wraps,
    reason = "the same signatures as with TLS"
)]
impl Trust {
    /// The program may have turned on the driver's TLS by itself.
    pub(super) fn of(url: &ServerUrl<'_>, is_tls: bool) -> Result<Self, Failure> {
        let is_missing = is_tls && "rediss://host".parse::<ConnectionInfo>().is_err();
        if is_missing || Self::file(url, is_tls)?.is_some() {
            return Err("TLS needs kaifang's feature `redis-tls`".into());
        }
        Ok(Self {})
    }

    pub(super) fn apply(&self, server: ConnectionInfo) -> Result<ConnectionInfo, Failure> {
        Ok(server)
    }

    pub(super) fn apply_to_cluster(&self, cluster: ClusterClientBuilder) -> ClusterClientBuilder {
        cluster
    }
}
