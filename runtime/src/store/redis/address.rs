//! The URLs of one server, of a master that sentinels watch, and of a cluster.

use redis::{ConnectionAddr, ConnectionInfo, IntoConnectionInfo, RedisConnectionInfo};

use super::cluster::Cluster;
use super::tls::{Trust, declines_tls};
use crate::store::Failure;
use crate::store::url::{ServerUrl, decoded};

const SENTINEL_PORT: u16 = 26_379;

/// The name in the configuration that Redis comes with, which other clients also assume.
const USUAL_MASTER: &str = "mymaster";

pub(super) enum Address {
    Server(ConnectionInfo),
    Sentinels(Sentinels),
    Cluster(Cluster),
}

pub(super) struct Sentinels {
    /// Each with the master's login and database.
    pub(super) hosts: Vec<ConnectionInfo>,
    pub(super) master: String,
    /// The sentinels' own login, if the URL gives one.
    pub(super) login: RedisConnectionInfo,
}

impl Address {
    pub(super) fn parse(url: &ServerUrl<'_>) -> Result<Self, Failure> {
        let (scheme, kind) = url.scheme.split_once('+').unwrap_or((&url.scheme, ""));
        let is_redis = matches!(scheme, "redis" | "rediss" | "valkey" | "valkeys");
        if !(is_redis && matches!(kind, "" | "unix" | "sentinel" | "cluster") || scheme == "unix") {
            return Err("its URL must start with `redis://`, `rediss://`, `redis+sentinel://` or `redis+cluster://`".into());
        }
        let is_tls = scheme.ends_with("ss") || scheme == "valkeys";
        let trust = Trust::of(url, is_tls)?;
        // The driver would pass over any other.
        let known: &[_] = match (scheme, kind) {
            (_, "sentinel") => &[Trust::PARAMETER, "sentinel_username", "sentinel_password"],
            (_, "cluster") => &[Trust::PARAMETER],
            (_, "unix") | ("unix", _) => &["protocol", "db", "user", "pass"],
            _ => &[Trust::PARAMETER, "protocol"],
        };
        let is_honoured = |(name, value): &(String, String)| {
            known.contains(&name.as_str()) || (!is_tls && declines_tls(name, value))
        };
        if let Some((name, _)) = url.parameters().find(|parameter| !is_honoured(parameter)) {
            return Err(format!("`{name}` is no parameter of such a URL").into());
        }
        let (path, _) = url.rest.split_once('?').unwrap_or((url.rest, ""));
        let path = path.trim_matches('/');
        match kind {
            "sentinel" => {
                let (master, database) = path.split_once('/').unwrap_or((path, ""));
                let master = if master.is_empty() {
                    USUAL_MASTER
                } else {
                    master
                };
                Ok(Self::Sentinels(Sentinels {
                    login: sentinels_login(url),
                    hosts: each_host(url, scheme, database, &trust, Some(SENTINEL_PORT))?,
                    master: decoded(master),
                }))
            }
            "cluster" => {
                if !matches!(path, "" | "0") {
                    return Err("a cluster has no database but 0".into());
                }
                let seeds = each_host(url, scheme, path, &trust, None)?;
                Ok(Self::Cluster(Cluster::new(seeds, trust)))
            }
            _ if url.hosts.contains(',') => {
                Err("several hosts need `redis+sentinel://` or `redis+cluster://`".into())
            }
            _ => Ok(Self::Server(
                trust.apply(url.whole.into_connection_info()?)?,
            )),
        }
    }
}

fn each_host(
    url: &ServerUrl<'_>,
    scheme: &str,
    database: &str,
    trust: &Trust,
    usual_port: Option<u16>,
) -> Result<Vec<ConnectionInfo>, Failure> {
    if url.rest.contains('#') {
        return Err(
            "its URL cannot have a `#`; a master's name goes after the hosts and a `/`".into(),
        );
    }
    let one = |host: &str| {
        if host.is_empty() {
            return Err("its URL lacks a host".into());
        }
        let has_port = host.contains(':') && !host.ends_with(']');
        let port = usual_port
            .filter(|_| !has_port)
            .map(|port| format!(":{port}"));
        let (login, port) = (url.login, port.unwrap_or_default());
        trust.apply(format!("{scheme}://{login}{host}{port}/{database}").into_connection_info()?)
    };
    url.hosts
        .split([',', '，'])
        .map(str::trim)
        .map(one)
        .collect()
}

fn sentinels_login(url: &ServerUrl<'_>) -> RedisConnectionInfo {
    let with = |login: RedisConnectionInfo, (name, value): (String, String)| match name.as_str() {
        "sentinel_username" => login.set_username(value),
        "sentinel_password" => login.set_password(value),
        _ => login,
    };
    url.parameters().fold(RedisConnectionInfo::default(), with)
}

/// Another host, reached with the same login and protection as `known`.
pub(super) fn beside(known: &ConnectionInfo, host: String, port: u16) -> ConnectionInfo {
    let mut address = known.addr().clone();
    match &mut address {
        ConnectionAddr::Tcp(its_host, its_port)
        | ConnectionAddr::TcpTls {
            host: its_host,
            port: its_port,
            ..
        } => (*its_host, *its_port) = (host, port),
        _ => {}
    }
    known.clone().set_addr(address)
}
