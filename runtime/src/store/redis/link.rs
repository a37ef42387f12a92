//! The connection to whichever server is the master, replaced when it closes, falls silent or turns read-only.

use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use redis::aio::{ConnectionLike, MultiplexedConnection};
use redis::cluster_async::ClusterConnection;
use redis::{
    Cmd, ConnectionAddr, ErrorKind, Pipeline, RedisError, RedisFuture, RedisResult,
    ServerErrorKind, Value,
};
use tokio::sync::OnceCell;
use tokio::time::sleep;

use super::address::Address;
use super::sentinel::MasterFinder;
use super::server;
use crate::shared_state::lock;

/// How often a server is checked for still being the master. Reads alone would never show that it is not.
const HEARTBEAT: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub(super) struct Link(Arc<Shared>);

struct Shared {
    address: Address,
    current: Mutex<Arc<Attempt>>,
}

/// One try at connecting, whose outcome all who wait for it share.
type Attempt = OnceCell<RedisResult<Connection>>;

#[derive(Clone)]
enum Connection {
    Server(MultiplexedConnection),
    Cluster(ClusterConnection),
}

impl Link {
    pub(super) async fn connect(address: Address) -> RedisResult<Self> {
        let link = Self(Arc::new(Shared {
            address,
            current: Mutex::default(),
        }));
        link.connection().await?;
        Ok(link)
    }

    async fn connection(&self) -> RedisResult<(Arc<Attempt>, Connection)> {
        let attempt = Arc::clone(&lock(&self.0.current));
        match attempt
            .get_or_init(|| Box::pin(self.open(&attempt)))
            .await
            .clone()
        {
            Ok(connection) => Ok((attempt, connection)),
            Err(error) => {
                self.0.retire(&attempt);
                Err(error)
            }
        }
    }

    async fn open(&self, attempt: &Arc<Attempt>) -> RedisResult<Connection> {
        let mut finder = MasterFinder::default();
        let (connection, master) = match &self.0.address {
            Address::Cluster(cluster) => return cluster.connect().await.map(Connection::Cluster),
            Address::Server(server) => (server::connect(server).await?, server.clone()),
            Address::Sentinels(sentinels) => finder.connect(sentinels).await?,
        };
        let heartbeat = Heartbeat {
            link: Arc::downgrade(&self.0),
            attempt: Arc::downgrade(attempt),
            master: master.addr().clone(),
            finder,
        };
        tokio::spawn(heartbeat.run());
        Ok(Connection::Server(connection))
    }

    async fn send(&self, command: &Cmd) -> RedisResult<Value> {
        let (attempt, connection) = self.connection().await?;
        let reply = match connection {
            Connection::Server(mut server) => server.req_packed_command(command).await,
            Connection::Cluster(mut cluster) => cluster.req_packed_command(command).await,
        };
        self.judge(&attempt, reply.and_then(Value::extract_error))
    }

    fn judge<T>(&self, attempt: &Arc<Attempt>, reply: RedisResult<T>) -> RedisResult<T> {
        reply.map_err(|error| {
            if is_lost(&error) {
                self.0.retire(attempt);
            }
            if error.is_cluster_error() && !matches!(self.0.address, Address::Cluster(_)) {
                let what = "the server is a node of a cluster, which needs `redis+cluster://`";
                return (ErrorKind::InvalidClientConfig, what).into();
            }
            if is_unknown_command(&error) && matches!(self.0.address, Address::Server(_)) {
                let what =
                    "the server lacks a command; if it is a sentinel, use `redis+sentinel://`";
                return (ErrorKind::InvalidClientConfig, what, error.to_string()).into();
            }
            error
        })
    }
}

impl Shared {
    /// Has the next command connect anew, unless another already has. Commands under way keep their connection.
    fn retire(&self, attempt: &Arc<Attempt>) {
        let mut current = lock(&self.current);
        if Arc::ptr_eq(&current, attempt) {
            *current = Arc::default();
        }
    }
}

impl ConnectionLike for Link {
    fn req_packed_command<'a>(&'a mut self, command: &'a Cmd) -> RedisFuture<'a, Value> {
        Box::pin(async move {
            match self.send(command).await {
                // It did not run, and the address may by now lead to the master.
                Err(error) if is_from_a_replica(&error) => self.send(command).await,
                reply => reply,
            }
        })
    }

    fn req_packed_commands<'a>(
        &'a mut self,
        pipeline: &'a Pipeline,
        offset: usize,
        count: usize,
    ) -> RedisFuture<'a, Vec<Value>> {
        Box::pin(async move {
            let (attempt, mut connection) = self.connection().await?;
            let replies = match &mut connection {
                Connection::Server(server) => server.req_packed_commands(pipeline, offset, count),
                Connection::Cluster(cluster) => {
                    cluster.req_packed_commands(pipeline, offset, count)
                }
            };
            self.judge(&attempt, replies.await)
        })
    }

    /// The driver asks only of connections that it makes itself.
    fn get_db(&self) -> i64 {
        0
    }
}

fn is_lost(error: &RedisError) -> bool {
    error.is_io_error() || error.is_unrecoverable_error() || is_from_a_replica(error)
}

fn is_unknown_command(error: &RedisError) -> bool {
    error
        .detail()
        .is_some_and(|detail| detail.starts_with("unknown command"))
}

/// Redis 6 and some proxies give `READONLY` as the detail of a general error.
fn is_from_a_replica(error: &RedisError) -> bool {
    matches!(
        error.kind(),
        ErrorKind::Server(ServerErrorKind::ReadOnly | ServerErrorKind::MasterDown)
    ) || error
        .detail()
        .is_some_and(|detail| detail.contains("READONLY"))
}

/// Watches one connection for as long as it is in use.
struct Heartbeat {
    link: Weak<Shared>,
    attempt: Weak<Attempt>,
    master: ConnectionAddr,
    finder: MasterFinder,
}

impl Heartbeat {
    async fn run(mut self) {
        loop {
            sleep(HEARTBEAT).await;
            let (Some(link), Some(attempt)) = (self.link.upgrade(), self.attempt.upgrade()) else {
                return;
            };
            let Some(Ok(Connection::Server(mut server))) = attempt.get().cloned() else {
                return;
            };
            let written = server::try_writing(&mut server).await;
            if written.is_err_and(|error| is_lost(&error)) || self.is_deposed(&link.address).await {
                tracing::debug!(
                    "Redis is gone or no longer the master; the next command connects anew"
                );
                return link.retire(&attempt);
            }
        }
    }

    /// An old master goes on taking writes for some seconds, and loses them all when it is told.
    async fn is_deposed(&mut self, address: &Address) -> bool {
        let Address::Sentinels(sentinels) = address else {
            return false;
        };
        let master = self.finder.master(sentinels).await;
        master.is_ok_and(|master| *master.addr() != self.master)
    }
}
