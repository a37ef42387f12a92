//! A store in MySQL or MariaDB.

use std::fmt;
use std::sync::Arc;

use sqlx::mysql::{MySqlConnectOptions, MySqlRow, MySqlSslMode};
use sqlx::{
    AssertSqlSafe, ConnectOptions, Executor, FromRow, MySql, MySqlConnection, MySqlPool, Row as _,
};

use super::options::{Setting, UrlSyntax};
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
    /// Connects to a URL, with up to seven connections.
    ///
    /// The certificate is checked, against the system's roots and any in the file `ssl-ca`, unless
    /// the host is loopback or `ssl-mode` says otherwise. With that file it always is. `verify_ca`
    /// is refused, and so is any parameter that sqlx would pass over.
    pub async fn connect(url: &str) -> Result<Self, Error> {
        Ok(Self(Arc::new(Table::connect(url).await?)))
    }

    /// Uses your own pool, of sqlx 0.9. Leave it connections to spare: a rotated token waits for one.
    ///
    /// A pool whose connections have `autocommit` off is refused.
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
    const URL: UrlSyntax = UrlSyntax {
        schemes: &["mysql", "mariadb"],
        mode: Setting {
            names: &["ssl-mode", "sslmode"],
            variable: None,
        },
        ca_file: Setting {
            names: &["ssl-ca", "sslca"],
            variable: None,
        },
        address: Setting {
            names: &[],
            variable: None,
        },
        others: &[
            "ssl-cert",
            "sslcert",
            "ssl-key",
            "sslkey",
            "tls-sni-servername",
            "socket",
            "charset",
            "collation",
            "timezone",
            "time-zone",
            "statement-cache-capacity",
        ],
        replacements: &[],
        modes: ["disabled", "preferred", "verify_identity"],
    };
    // The longest column that every row format can index.
    const LONGEST_NAME: usize = 767;
    const NO_TABLE: &str = "42S02";
    const NO_COLUMN: &str = "42S22";

    const CREATE: &str = "CREATE TABLE IF NOT EXISTS kaifang_records (
        space VARBINARY(767) NOT NULL, name VARBINARY(767) NOT NULL, text LONGBLOB NOT NULL,
        PRIMARY KEY (space, name)
    ) ENGINE = InnoDB";
    const INSERT: &str = "INSERT INTO kaifang_records (space, name, text) VALUES (?, ?, ?)";
    const UPDATE: &str =
        "UPDATE kaifang_records SET text = ? WHERE space = ? AND name = ? AND text = ?";
    const DELETE: &str = "DELETE FROM kaifang_records WHERE space = ? AND name = ? AND text = ?";

    fn host(options: &MySqlConnectOptions) -> Option<&str> {
        options.get_socket().is_none().then(|| options.get_host())
    }

    fn verifying(options: MySqlConnectOptions) -> MySqlConnectOptions {
        options.ssl_mode(MySqlSslMode::VerifyIdentity)
    }

    /// A server can be set to leave `autocommit` off, and then no change would last.
    async fn connect(options: &MySqlConnectOptions) -> sqlx::Result<MySqlConnection> {
        let mut connection = options.connect().await?;
        let settings = "SET autocommit = 1, lock_wait_timeout = 3, innodb_lock_wait_timeout = 3";
        connection.execute(settings).await?;
        Ok(connection)
    }

    fn literal(bytes: &[u8]) -> String {
        format!("x'{}'", hex::encode(bytes))
    }

    async fn read(
        connection: &mut MySqlConnection,
        tag: &str,
        query: &str,
    ) -> sqlx::Result<Vec<MySqlRow>> {
        connection
            .fetch_all(AssertSqlSafe(format!("{tag} {query}")))
            .await
    }

    fn columns(row: &MySqlRow) -> sqlx::Result<Row> {
        Row::from_row(row)
    }

    /// MySQL fails a query of `information_schema.processlist` while any statement holds an emoji.
    async fn is_running(connection: &mut MySqlConnection, tag: &str) -> sqlx::Result<bool> {
        let sessions = connection
            .fetch_all(AssertSqlSafe("SHOW PROCESSLIST"))
            .await?;
        Ok(sessions.iter().any(|session| {
            let statement = session.try_get_unchecked::<&[u8], _>("Info");
            statement.is_ok_and(|statement| statement.starts_with(tag.as_bytes()))
        }))
    }

    /// Here the server numbers prepared statements, so a proxy has to keep its clients' apart.
    async fn write(
        connection: &mut MySqlConnection,
        tag: &str,
        statement: &str,
        values: &[&[u8]],
    ) -> sqlx::Result<u64> {
        let tagged = sqlx::query(AssertSqlSafe(format!("{tag} {statement}")));
        let query = values
            .iter()
            .fold(tagged, |query, value| query.bind(*value));
        match query.execute(connection).await {
            // Another writer made the row first, which MySQL has no quieter way to say.
            Err(sqlx::Error::Database(error)) if error.is_unique_violation() => Ok(0),
            outcome => Ok(outcome?.rows_affected()),
        }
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
