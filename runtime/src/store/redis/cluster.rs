//! Reaching a cluster, by the nodes in its URL or any that it had when last seen.

use std::sync::Mutex;

use redis::cluster::ClusterClient;
use redis::cluster_async::ClusterConnection;
use redis::{ConnectionInfo, RedisResult, Value, cmd, from_redis_value};

use super::TIMEOUT;
use super::address::beside;
use super::tls::Trust;
use crate::shared_state::lock;

/// Enough to follow a slot that is moving. Callers do the rest of the retrying, and know their deadlines.
const RETRIES: u32 = 3;
const PAUSE_MILLIS: u64 = 50;

pub(super) struct Cluster {
    seeds: Vec<ConnectionInfo>,
    trust: Trust,
    /// A URL often names one node, which may be the one that fails.
    seen: Mutex<Vec<ConnectionInfo>>,
}

impl Cluster {
    pub(super) fn new(seeds: Vec<ConnectionInfo>, trust: Trust) -> Self {
        Self {
            seeds,
            trust,
            seen: Mutex::default(),
        }
    }

    pub(super) async fn connect(&self) -> RedisResult<ClusterConnection> {
        let nodes = [self.seeds.as_slice(), &lock(&self.seen)].concat();
        let builder = ClusterClient::builder(nodes)
            .connection_timeout(TIMEOUT)
            .response_timeout(TIMEOUT)
            .overall_response_timeout(Some(TIMEOUT))
            .retries(RETRIES)
            .min_retry_wait(PAUSE_MILLIS)
            .max_retry_wait(PAUSE_MILLIS * 2);
        let client = self.trust.apply_to_cluster(builder).build()?;
        let mut connection = client.get_async_connection().await?;
        if let Ok(slots) = cmd("CLUSTER")
            .arg("SLOTS")
            .query_async(&mut connection)
            .await
        {
            *lock(&self.seen) = self.other_nodes(slots);
        }
        Ok(connection)
    }

    /// A range is its first and last slot, then its nodes, each of which starts with a host and a port.
    fn other_nodes(&self, ranges: Vec<Vec<Value>>) -> Vec<ConnectionInfo> {
        let node = |node: Value| {
            let mut parts = node.into_sequence().ok()?.into_iter();
            let host: String = from_redis_value(parts.next()?).ok()?;
            let port = from_redis_value(parts.next()?).ok()?;
            Some(beside(self.seeds.first()?, host, port))
        };
        let mut others: Vec<ConnectionInfo> = Vec::new();
        for node in ranges
            .into_iter()
            .flat_map(|range| range.into_iter().skip(2))
            .filter_map(node)
        {
            if self
                .seeds
                .iter()
                .chain(&others)
                .all(|known| known.addr() != node.addr())
            {
                others.push(node);
            }
        }
        others
    }
}
