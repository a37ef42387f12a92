//! A store in PostgreSQL.

use std::fmt;
use std::sync::Arc;

use sqlx::postgres::{PgConnectOptions, PgRow, PgSslMode};
use sqlx::{AssertSqlSafe, ConnectOptions, Executor, FromRow, PgConnection, PgPool, Postgres};

use super::options::{Setting, UrlSyntax};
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
    /// Connects to a URL, directly or through a pooler, with up to seven connections.
    ///
    /// The certificate is checked, against the system's roots and any in the file `sslrootcert`,
    /// unless the host is loopback or `sslmode` says otherwise. With that file it always is.
    /// `verify-ca` is refused, and so is any parameter that sqlx would pass over. Like libpq, this
    /// reads `PGSSLMODE`, `PGPASSWORD` and the like for what the URL leaves out.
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
    const URL: UrlSyntax = UrlSyntax {
        schemes: &["postgres", "postgresql"],
        mode: Setting {
            names: &["sslmode", "ssl-mode"],
            variable: Some("PGSSLMODE"),
        },
        ca_file: Setting {
            names: &["sslrootcert", "ssl-root-cert", "ssl-ca"],
            variable: Some("PGSSLROOTCERT"),
        },
        address: Setting {
            names: &["hostaddr"],
            variable: Some("PGHOSTADDR"),
        },
        others: &[
            "sslcert",
            "ssl-cert",
            "sslkey",
            "ssl-key",
            "host",
            "port",
            "dbname",
            "user",
            "password",
            "application_name",
            "options",
            "statement-cache-capacity",
        ],
        replacements: &[
            (
                "search_path",
                "remove it to keep a table that was made with this URL, or for a new store \
                 write `options=-csearch_path%3DSCHEMA`",
            ),
            (
                "channel_binding",
                "remove it, and check the server with `sslmode=verify-full`",
            ),
            (
                "target_session_attrs",
                "remove it, and give the primary's address",
            ),
        ],
        modes: ["disable", "prefer", "verify-full"],
    };
    // Two of these fit in an entry of an index.
    const LONGEST_NAME: usize = 1_300;
    const NO_TABLE: &str = "42P01";
    const NO_COLUMN: &str = "42703";

    const CREATE: &str = "CREATE TABLE IF NOT EXISTS kaifang_records (
        space BYTEA NOT NULL, name BYTEA NOT NULL, text BYTEA NOT NULL, PRIMARY KEY (space, name)
    )";
    const INSERT: &str = "INSERT INTO kaifang_records (space, name, text) VALUES ($1, $2, $3)
        ON CONFLICT DO NOTHING";
    const UPDATE: &str =
        "UPDATE kaifang_records SET text = $1 WHERE space = $2 AND name = $3 AND text = $4";
    const DELETE: &str = "DELETE FROM kaifang_records WHERE space = $1 AND name = $2 AND text = $3";

    fn host(options: &PgConnectOptions) -> Option<&str> {
        let host = options.get_host();
        (options.get_socket().is_none() && !host.starts_with('/')).then_some(host)
    }

    fn verifying(options: PgConnectOptions) -> PgConnectOptions {
        options.ssl_mode(PgSslMode::VerifyFull)
    }

    async fn connect(options: &PgConnectOptions) -> sqlx::Result<PgConnection> {
        // By default `pgbouncer` refuses a client that sets this.
        options.clone().extra_float_digits(None).connect().await
    }

    fn literal(bytes: &[u8]) -> String {
        format!("decode('{}', 'hex')", hex::encode(bytes))
    }

    async fn read(
        connection: &mut PgConnection,
        tag: &str,
        query: &str,
    ) -> sqlx::Result<Vec<PgRow>> {
        // The driver reads no other form of bytes.
        let query = format!("{tag} SET LOCAL bytea_output = hex; {query}");
        connection.fetch_all(AssertSqlSafe(query)).await
    }

    fn columns(row: &PgRow) -> sqlx::Result<Row> {
        Row::from_row(row)
    }

    async fn is_running(connection: &mut PgConnection, tag: &str) -> sqlx::Result<bool> {
        let query = format!(
            "SELECT 1 FROM pg_stat_activity WHERE state = 'active' AND query LIKE '{tag}%'"
        );
        Ok(!connection.fetch_all(AssertSqlSafe(query)).await?.is_empty())
    }

    /// The driver prepares a statement in one round trip and runs it in the next. Only a transaction
    /// keeps a pooler from running another client's statement with these values.
    async fn write(
        connection: &mut PgConnection,
        tag: &str,
        statement: &str,
        values: &[&[u8]],
    ) -> sqlx::Result<u64> {
        let tagged = |statement| AssertSqlSafe(format!("{tag} {statement}"));
        connection.execute(tagged(BEGIN)).await?;
        let unnamed = sqlx::query(tagged(statement)).persistent(false);
        let query = values
            .iter()
            .fold(unnamed, |query, value| query.bind(*value));
        let changed = query.execute(&mut *connection).await?.rows_affected();
        connection.execute(tagged("COMMIT")).await?;
        Ok(changed)
    }
}

/// A write waits briefly for a lock, holds its own briefly if the client falls silent, and is on disk
/// when it is answered, however the server is set up.
const BEGIN: &str = "BEGIN ISOLATION LEVEL READ COMMITTED;
    SET LOCAL lock_timeout = '3s';
    SET LOCAL idle_in_transaction_session_timeout = '5s';
    SELECT set_config('synchronous_commit', 'local', true)
        WHERE current_setting('synchronous_commit') = 'off'";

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
