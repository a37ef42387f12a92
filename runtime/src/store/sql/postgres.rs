//! A store in PostgreSQL.

use std::fmt;
use std::sync::Arc;

use sqlx::{PgConnection, PgPool, Postgres};

use super::table::Table;
use super::{Dialect, Row};
use crate::Error;
use crate::store::{Store, StoreFuture};

/// A store in PostgreSQL that many machines share: tokens and the daily budget.
///
/// It keeps them in one table, `kaifang_records`, which it creates if need be. A table of a newer
/// format or another program's is refused and left as it is.
///
/// ```no_run
/// use kaifang::store::PostgresStore;
/// use kaifang::{Client, Top};
///
/// # #[tokio::main] async fn main() -> Result<(), kaifang::Error> {
/// let store = PostgresStore::connect("postgres://erp:password@db.example.com/erp").await?;
/// let app = Client::builder(Top::new("app key", "app secret")).store(store).build()?;
/// # Ok(()) }
/// ```
#[derive(Clone)]
pub struct PostgresStore(Arc<Table<Postgres>>);

impl PostgresStore {
    /// Connects to a URL, with a pool of up to eight connections.
    ///
    /// TLS is used if the server offers it. `sslmode=verify-full` demands it and checks the
    /// certificate, against the system's roots and any in the file `sslrootcert`.
    pub async fn connect(url: &str) -> Result<Self, Error> {
        Ok(Self(Arc::new(Table::connect(url).await?)))
    }

    /// Uses your own pool, of sqlx 0.9. Leave it connections to spare: a rotated token waits for one.
    pub async fn from_pool(pool: PgPool) -> Result<Self, Error> {
        Ok(Self(Arc::new(Table::from_pool(pool).await?)))
    }
}

impl Dialect for Postgres {
    const SERVER: &str = "PostgreSQL";
    const SCHEMES: &[&str] = &["postgres", "postgresql"];
    const TLS_PARAMETERS: &[&str] = &[
        "sslmode",
        "sslrootcert",
        "sslcert",
        "sslkey",
        "ssl-mode",
        "ssl-root-cert",
        "ssl-ca",
        "ssl-cert",
        "ssl-key",
    ];
    // Two of these fit in an entry of an index.
    const LONGEST_NAME: usize = 1_300;
    const NO_TABLE: &str = "42P01";
    const NO_COLUMN: &str = "42703";

    const CREATE: &str = "CREATE TABLE IF NOT EXISTS kaifang_records (
        space BYTEA NOT NULL, name BYTEA NOT NULL, text BYTEA NOT NULL, PRIMARY KEY (space, name)
    )";
    const GET: &str = "SELECT name, text FROM kaifang_records WHERE space = $1 AND name = $2";
    const PAGE: &str = "SELECT name, text FROM kaifang_records
        WHERE space = $1 AND name >= $2 ORDER BY name LIMIT 2000";
    const INSERT: &str = "INSERT INTO kaifang_records (space, name, text) VALUES ($1, $2, $3)
        ON CONFLICT DO NOTHING";
    const UPDATE: &str =
        "UPDATE kaifang_records SET text = $1 WHERE space = $2 AND name = $3 AND text = $4";
    const DELETE: &str = "DELETE FROM kaifang_records WHERE space = $1 AND name = $2 AND text = $3";

    async fn fetch(
        connection: &mut PgConnection,
        query: &'static str,
        values: &[&[u8]],
    ) -> sqlx::Result<Vec<Row>> {
        let query = values
            .iter()
            .fold(sqlx::query_as(query), |query, value| query.bind(*value));
        query.fetch_all(connection).await
    }

    async fn execute(
        connection: &mut PgConnection,
        statement: &'static str,
        values: &[&[u8]],
    ) -> sqlx::Result<u64> {
        let query = values
            .iter()
            .fold(sqlx::query(statement), |query, value| query.bind(*value));
        Ok(query.execute(connection).await?.rows_affected())
    }
}

impl Store for PostgresStore {
    fn get<'a>(&'a self, space: &'a str, name: &'a str) -> StoreFuture<'a, Option<String>> {
        self.0.get(space, name)
    }

    fn swap<'a>(
        &'a self,
        space: &'a str,
        name: &'a str,
        old: Option<&'a str>,
        new: Option<&'a str>,
    ) -> StoreFuture<'a, bool> {
        self.0.swap(space, name, old, new)
    }

    fn list<'a>(&'a self, space: &'a str) -> StoreFuture<'a, Vec<(String, String)>> {
        self.0.list(space)
    }
}

/// Shows no pool, whose options hold a password.
impl fmt::Debug for PostgresStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PostgresStore").finish_non_exhaustive()
    }
}
