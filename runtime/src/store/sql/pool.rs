//! Connections to a SQL server, none of which is used again once it has failed.
//!
//! That is all it takes to follow a failover behind one address, where old connections stay open but
//! turn read-only or silent.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use sqlx::error::DatabaseError;
use sqlx::pool::{PoolConnection, PoolOptions};
use sqlx::{ConnectOptions, Connection, Database, Pool};
use tokio::time::timeout;

use super::{Dialect, Row};
use crate::Error;
use crate::shared_state::lock;
use crate::store::Failure;
use crate::store::url::{ServerUrl, is_about_tls};

/// Eight workers with this many each stay within PostgreSQL's default of 100.
const CONNECTIONS: u32 = 8;

/// How long getting a connection, or one statement, may take.
const TIMEOUT: Duration = Duration::from_secs(5);

/// A connection that has rested for so long has as long to answer a ping.
const PING: Duration = Duration::from_secs(1);

/// The SQLSTATE of a statement that was undone for another's sake, and can simply run again.
pub(super) const UNDONE: &str = "40001";

type Options<D> = <<D as Database>::Connection as Connection>::Options;

pub(super) async fn connect<D: Dialect>(url: &ServerUrl<'_>) -> Result<Pool<D>, Error> {
    if !D::SCHEMES.contains(&url.scheme.as_str()) {
        return Err(url.refusal(format_args!(
            "its URL must start with `{}://`",
            D::SCHEMES[0]
        )));
    }
    let is_passed_over = |name: &str| is_about_tls(name) && !D::TLS_PARAMETERS.contains(&name);
    if let Some((name, _)) = url.parameters().find(|(name, _)| is_passed_over(name)) {
        let known = D::TLS_PARAMETERS.join(", ");
        return Err(url.refusal(format_args!(
            "`{name}` is none of the parameters for TLS: {known}"
        )));
    }
    let options: Options<D> = url.whole.parse().map_err(|error| url.refusal(error))?;

    // A pool takes a refused connection for a server that is starting, and would only time out.
    let first = within_time(options.connect()).await;
    _ = within_time(first.map_err(|error| url.refusal(error))?.close()).await;

    Ok(PoolOptions::<D>::new()
        .max_connections(CONNECTIONS)
        .acquire_timeout(TIMEOUT)
        .after_connect(|connection, _| Box::pin(D::set_up(connection)))
        .test_before_acquire(false)
        .before_acquire(|connection, rested| {
            Box::pin(async move {
                if rested.idle_for > PING {
                    timeout(PING, connection.ping())
                        .await
                        .map_err(|_| too_slow())??;
                }
                Ok(true)
            })
        })
        .connect_lazy_with(options))
}

pub(super) struct Connections<D: Database> {
    pool: Mutex<Arc<Pool<D>>>,
    /// The user's own pool only loses the connection that failed.
    is_ours: bool,
}

impl<D: Dialect> Connections<D> {
    pub(super) fn ours(pool: Pool<D>) -> Self {
        Self {
            is_ours: true,
            ..Self::users(pool)
        }
    }

    pub(super) fn users(pool: Pool<D>) -> Self {
        Self {
            pool: Mutex::new(Arc::new(pool)),
            is_ours: false,
        }
    }

    pub(super) async fn fetch(
        &self,
        query: &'static str,
        values: &[&[u8]],
    ) -> sqlx::Result<Vec<Row>> {
        let mut loan = self.borrow().await?;
        let rows = within_time(D::fetch(loan.connection()?, query, values)).await;
        self.settle(loan, rows)
    }

    pub(super) async fn execute(
        &self,
        statement: &'static str,
        values: &[&[u8]],
    ) -> sqlx::Result<u64> {
        let mut loan = self.borrow().await?;
        let changed = match within_time(D::execute(loan.connection()?, statement, values)).await {
            // Another writer made the row first, which MySQL has no quieter way to say.
            Err(sqlx::Error::Database(error)) if error.is_unique_violation() => Ok(0),
            outcome => outcome,
        };
        self.settle(loan, changed)
    }

    async fn borrow(&self) -> sqlx::Result<Loan<D>> {
        let pool = Arc::clone(&lock(&self.pool));
        match pool.acquire().await {
            Ok(connection) => Ok(Loan {
                connection: Some(connection),
                pool,
            }),
            Err(error) => {
                // The pool pings a connection as it comes back, and a silent one holds its place for ever.
                if matches!(error, sqlx::Error::PoolTimedOut) {
                    self.replace(&pool);
                }
                Err(error)
            }
        }
    }

    fn settle<T>(&self, mut loan: Loan<D>, outcome: sqlx::Result<T>) -> sqlx::Result<T> {
        match &outcome {
            Err(error) if !has_state(error, UNDONE) => self.replace(&loan.pool),
            _ => loan.connection = None,
        }
        outcome
    }

    /// What befell one connection has mostly befallen them all, and each would take its time to show it.
    fn replace(&self, failed: &Arc<Pool<D>>) {
        let mut pool = lock(&self.pool);
        if self.is_ours && Arc::ptr_eq(&pool, failed) {
            let server = (*failed.connect_options()).clone();
            *pool = Arc::new(failed.options().clone().connect_lazy_with(server));
        }
    }
}

pub(super) fn has_state(error: &sqlx::Error, state: &str) -> bool {
    let code = error.as_database_error().and_then(DatabaseError::code);
    code.is_some_and(|code| code == state)
}

/// Keeps the words alone: the details of a database's error can quote a row, and so a token.
pub(super) fn failure<D: Dialect>(error: &sqlx::Error) -> Failure {
    match error {
        sqlx::Error::PoolTimedOut => format!("no connection to {} came in time", D::SERVER).into(),
        _ => error.to_string().into(),
    }
}

async fn within_time<T>(step: impl Future<Output = sqlx::Result<T>>) -> sqlx::Result<T> {
    timeout(TIMEOUT, step).await.map_err(|_| too_slow())?
}

fn too_slow() -> sqlx::Error {
    std::io::Error::new(std::io::ErrorKind::TimedOut, "it did not answer in time").into()
}

/// A connection that is closed if it is still here when this is dropped, as after a failure or midway.
struct Loan<D: Database> {
    connection: Option<PoolConnection<D>>,
    pool: Arc<Pool<D>>,
}

impl<D: Database> Loan<D> {
    fn connection(&mut self) -> sqlx::Result<&mut D::Connection> {
        self.connection
            .as_deref_mut()
            .ok_or(sqlx::Error::PoolClosed)
    }
}

impl<D: Database> Drop for Loan<D> {
    fn drop(&mut self) {
        drop(self.connection.take().map(PoolConnection::detach));
    }
}
