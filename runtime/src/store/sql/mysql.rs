//! A store in MySQL or MariaDB.

use std::fmt;
use std::sync::Arc;

use sqlx::{Executor, MySql, MySqlConnection, MySqlPool};

use super::table::Table;
use super::{Dialect, Row};
use crate::Error;
use crate::store::{Store, StoreFuture};

/// A store in MySQL or MariaDB that many machines share: tokens and the daily budget.
///
/// It keeps them in one table, `kaifang_records`, which it creates if need be. A table of a newer
/// format or another program's is refused and left as it is.
///
/// ```no_run
/// use kaifang::store::MySqlStore;
/// use kaifang::{Client, Top};
///
/// # #[tokio::main] async fn main() -> Result<(), kaifang::Error> {
/// let store = MySqlStore::connect("mysql://erp:password@db.example.com/erp").await?;
/// let app = Client::builder(Top::new("app key", "app secret")).store(store).build()?;
/// # Ok(()) }
/// ```
#[derive(Clone)]
pub struct MySqlStore(Arc<Table<MySql>>);

impl MySqlStore {
    /// Connects to a URL, with a pool of up to eight connections.
    ///
    /// TLS is used if the server offers it. `ssl-mode=verify_identity` demands it and checks the
    /// certificate, against the system's roots and any in the file `ssl-ca`.
    pub async fn connect(url: &str) -> Result<Self, Error> {
        Ok(Self(Arc::new(Table::connect(url).await?)))
    }

    /// Uses your own pool, of sqlx 0.9. Leave it connections to spare: a rotated token waits for one.
    pub async fn from_pool(pool: MySqlPool) -> Result<Self, Error> {
        let is_off = sqlx::query("SELECT 1 FROM DUAL WHERE @@autocommit = 0").fetch_optional(&pool);
        if is_off.await.map_err(Table::<MySql>::refusal)?.is_some() {
            return Err(Table::<MySql>::refusal(
                "the pool's connections have `autocommit` off, so no change would last",
            ));
        }
        Ok(Self(Arc::new(Table::from_pool(pool).await?)))
    }
}

impl Dialect for MySql {
    const SERVER: &str = "MySQL";
    const SCHEMES: &[&str] = &["mysql", "mariadb"];
    const TLS_PARAMETERS: &[&str] = &[
        "ssl-mode",
        "ssl-ca",
        "ssl-cert",
        "ssl-key",
        "sslmode",
        "sslca",
        "sslcert",
        "sslkey",
        "tls-sni-servername",
    ];
    // The longest column that every row format can index.
    const LONGEST_NAME: usize = 767;
    const NO_TABLE: &str = "42S02";
    const NO_COLUMN: &str = "42S22";

    const CREATE: &str = "CREATE TABLE IF NOT EXISTS kaifang_records (
        space VARBINARY(767) NOT NULL, name VARBINARY(767) NOT NULL, text LONGBLOB NOT NULL,
        PRIMARY KEY (space, name)
    ) ENGINE = InnoDB";
    const GET: &str = "SELECT name, text FROM kaifang_records WHERE space = ? AND name = ?";
    const PAGE: &str = "SELECT name, text FROM kaifang_records
        WHERE space = ? AND name >= ? ORDER BY name LIMIT 2000";
    const INSERT: &str = "INSERT INTO kaifang_records (space, name, text) VALUES (?, ?, ?)";
    const UPDATE: &str =
        "UPDATE kaifang_records SET text = ? WHERE space = ? AND name = ? AND text = ?";
    const DELETE: &str = "DELETE FROM kaifang_records WHERE space = ? AND name = ? AND text = ?";

    /// A server can be set to leave it off, and then no change would last.
    async fn set_up(connection: &mut MySqlConnection) -> sqlx::Result<()> {
        connection.execute("SET autocommit = 1").await.map(drop)
    }

    async fn fetch(
        connection: &mut MySqlConnection,
        query: &'static str,
        values: &[&[u8]],
    ) -> sqlx::Result<Vec<Row>> {
        let query = values
            .iter()
            .fold(sqlx::query_as(query), |query, value| query.bind(*value));
        query.fetch_all(connection).await
    }

    async fn execute(
        connection: &mut MySqlConnection,
        statement: &'static str,
        values: &[&[u8]],
    ) -> sqlx::Result<u64> {
        let query = values
            .iter()
            .fold(sqlx::query(statement), |query, value| query.bind(*value));
        Ok(query.execute(connection).await?.rows_affected())
    }
}

impl Store for MySqlStore {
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
impl fmt::Debug for MySqlStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MySqlStore").finish_non_exhaustive()
    }
}
