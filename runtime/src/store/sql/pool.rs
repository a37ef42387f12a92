//! Connections to a SQL server: few, and none of them used again once one has failed.
//!
//! Dropping them all is what it takes to follow a failover behind one address, where old connections
//! stay open but turn read-only or silent.
//!
//! Closing a connection does not end a statement that waits, as for a standby, and the server keeps
//! its session. So each statement needs one of a few *slots*, and a slot whose statement went
//! unanswered is used again only once the server is no longer running that statement. The server
//! then holds at most two sessions for each slot.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::sync::Mutex;
use std::time::Duration;

use sqlx::error::DatabaseError;
use sqlx::pool::PoolConnection;
use sqlx::{Connection, Pool};
use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::{Instant, sleep, timeout};

use super::{Dialect, Options, Row};
use crate::shared_state::lock;
use crate::store::Failure;

/// Reads have slots of their own, so that they go on while writes are stuck.
const READS: usize = 3;
const WRITES: usize = 4;

/// How long connecting, or one statement, may take.
const TIMEOUT: Duration = Duration::from_secs(5);

/// A connection that has rested for so long has as long to answer a ping.
const PING: Duration = Duration::from_secs(1);

/// A connection that has rested for so long is closed.
const LONGEST_REST: Duration = Duration::from_secs(600);

/// How often the server is asked about a statement that went unanswered.
const POLL: Duration = Duration::from_millis(250);

pub(super) struct Connections<D: Dialect> {
    source: Source<D>,
    /// Our own connections, each with when it was last used.
    idle: Mutex<Vec<(D::Connection, Instant)>>,
    reads: Slots,
    writes: Slots,
}

enum Source<D: Dialect> {
    Server(Box<Options<D>>),
    UsersPool(Pool<D>),
}

struct Slots {
    /// Those with an unanswered statement come last.
    free: Mutex<VecDeque<Slot>>,
    permits: Semaphore,
}

#[derive(Default)]
struct Slot {
    /// A comment by which the server's list of sessions shows this slot's statements.
    tag: String,
    is_unanswered: bool,
}

impl Slots {
    fn new(count: usize) -> Self {
        let slot = |_| Slot {
            tag: format!("/* kaifang {:016x} */", RandomState::new().hash_one(())),
            is_unanswered: false,
        };
        Self {
            free: Mutex::new((0..count).map(slot).collect()),
            permits: Semaphore::new(count),
        }
    }
}

impl<D: Dialect> Connections<D> {
    pub(super) fn ours(options: Options<D>, first: D::Connection) -> Self {
        Self::new(
            Source::Server(Box::new(options)),
            vec![(first, Instant::now())],
        )
    }

    pub(super) fn users(pool: Pool<D>) -> Self {
        Self::new(Source::UsersPool(pool), Vec::new())
    }

    fn new(source: Source<D>, idle: Vec<(D::Connection, Instant)>) -> Self {
        Self {
            source,
            idle: Mutex::new(idle),
            reads: Slots::new(READS),
            writes: Slots::new(WRITES),
        }
    }

    pub(super) async fn read(&self, query: &str) -> sqlx::Result<Vec<Row>> {
        let mut loan = self.borrow(&self.reads).await?;
        let (connection, tag) = loan.parts()?;
        let rows = within_time(D::read(connection, tag, query)).await;
        self.settle(loan, rows)?.iter().map(D::columns).collect()
    }

    pub(super) async fn write(&self, statement: &str, values: &[&[u8]]) -> sqlx::Result<u64> {
        let mut loan = self.borrow(&self.writes).await?;
        let (connection, tag) = loan.parts()?;
        let changed = within_time(D::write(connection, tag, statement, values)).await;
        self.settle(loan, changed)
    }

    async fn borrow<'a>(&self, slots: &'a Slots) -> sqlx::Result<Loan<'a, D>> {
        let permit = slots.permits.acquire().await;
        let mut loan = Loan {
            _permit: permit.map_err(|_| sqlx::Error::PoolClosed)?,
            slot: lock(&slots.free).pop_front().unwrap_or_default(),
            slots,
            connection: None,
        };
        loan.connection = Some(self.connection().await?);
        if loan.slot.is_unanswered {
            let (connection, tag) = loan.parts()?;
            let ended = timeout(TIMEOUT, until_ended::<D>(connection, tag)).await;
            ended.map_err(|_| timed_out("the server has not finished an earlier statement"))??;
        }
        loan.slot.is_unanswered = true;
        Ok(loan)
    }

    async fn connection(&self) -> sqlx::Result<Borrowed<D>> {
        let options = match &self.source {
            Source::UsersPool(pool) => return pool.acquire().await.map(Borrowed::Users),
            Source::Server(options) => options,
        };
        let rested = {
            let mut idle = lock(&self.idle);
            idle.retain(|(_, since)| since.elapsed() < LONGEST_REST);
            idle.pop()
        };
        if let Some((mut connection, since)) = rested {
            if since.elapsed() < PING
                || matches!(timeout(PING, connection.ping()).await, Ok(Ok(())))
            {
                return Ok(Borrowed::Ours(connection));
            }
            lock(&self.idle).clear();
        }
        within_time(D::connect(options)).await.map(Borrowed::Ours)
    }

    fn settle<T>(&self, mut loan: Loan<'_, D>, outcome: sqlx::Result<T>) -> sqlx::Result<T> {
        loan.slot.is_unanswered = !matches!(outcome, Ok(_) | Err(sqlx::Error::Database(_)));
        if outcome.is_err() {
            // What befell one connection has mostly befallen them all, and each would take its time to show it.
            lock(&self.idle).clear();
        } else if let Some(Borrowed::Ours(connection)) = loan.connection.take() {
            lock(&self.idle).push((connection, Instant::now()));
        }
        outcome
    }
}

/// Returns once the server runs no statement with this tag.
async fn until_ended<D: Dialect>(connection: &mut D::Connection, tag: &str) -> sqlx::Result<()> {
    loop {
        match D::is_running(connection, tag).await {
            Ok(true) => sleep(POLL).await,
            // A server that will not say must not cost the slot for ever.
            Ok(false) | Err(sqlx::Error::Database(_)) => return Ok(()),
            Err(error) => return Err(error),
        }
    }
}

pub(super) fn has_state(error: &sqlx::Error, state: &str) -> bool {
    let code = error.as_database_error().and_then(DatabaseError::code);
    code.is_some_and(|code| code == state)
}

/// Keeps the words alone: the details of a database's error can quote a row, and so a token.
pub(super) fn failure(error: &sqlx::Error) -> Failure {
    error.to_string().into()
}

pub(super) async fn within_time<T>(step: impl Future<Output = sqlx::Result<T>>) -> sqlx::Result<T> {
    let outcome = timeout(TIMEOUT, step).await;
    outcome.map_err(|_| timed_out("it did not answer in time"))?
}

fn timed_out(why: &str) -> sqlx::Error {
    std::io::Error::new(std::io::ErrorKind::TimedOut, why).into()
}

enum Borrowed<D: Dialect> {
    Ours(D::Connection),
    Users(PoolConnection<D>),
}

/// A slot and a connection. The connection is closed if it is still here when this is dropped, as
/// after a failure or midway.
struct Loan<'a, D: Dialect> {
    slots: &'a Slots,
    slot: Slot,
    connection: Option<Borrowed<D>>,
    _permit: SemaphorePermit<'a>,
}

impl<D: Dialect> Loan<'_, D> {
    fn parts(&mut self) -> sqlx::Result<(&mut D::Connection, &str)> {
        match &mut self.connection {
            Some(Borrowed::Ours(connection)) => Ok((connection, &self.slot.tag)),
            Some(Borrowed::Users(connection)) => Ok((connection, &self.slot.tag)),
            None => Err(sqlx::Error::PoolClosed),
        }
    }
}

impl<D: Dialect> Drop for Loan<'_, D> {
    fn drop(&mut self) {
        if let Some(Borrowed::Users(connection)) = self.connection.take() {
            drop(connection.detach());
        }
        let (slot, mut free) = (std::mem::take(&mut self.slot), lock(&self.slots.free));
        if slot.is_unanswered {
            free.push_back(slot);
        } else {
            free.push_front(slot);
        }
    }
}
