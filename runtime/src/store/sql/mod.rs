//! Stores in one table of a SQL server. All columns are bytes, so that no collation or encoding has a say.

#[cfg(feature = "mysql")]
mod mysql;
mod pool;
#[cfg(feature = "postgres")]
mod postgres;
mod table;

use sqlx::Database;

#[cfg(feature = "mysql")]
pub use self::mysql::MySqlStore;
#[cfg(feature = "postgres")]
pub use self::postgres::PostgresStore;

/// A record's name and text.
type Row = (Vec<u8>, Vec<u8>);

/// What differs between databases.
trait Dialect: Database {
    /// As its users write it, for errors.
    const SERVER: &str;
    const SCHEMES: &[&str];
    /// All that the driver knows. It passes over any other, and would connect with less protection.
    const TLS_PARAMETERS: &[&str];
    /// The most bytes in a space or a name.
    const LONGEST_NAME: usize;
    /// The SQLSTATE of a table that does not exist.
    const NO_TABLE: &str;
    /// The SQLSTATE of a column that does not exist.
    const NO_COLUMN: &str;

    const CREATE: &str;
    /// Takes a space and a name.
    const GET: &str;
    /// Takes a space and the least name, and gives some thousand rows in order.
    const PAGE: &str;
    /// Takes a space, a name and a text.
    const INSERT: &str;
    /// Takes the new text, a space, a name and the old text.
    const UPDATE: &str;
    /// Takes a space, a name and the old text.
    const DELETE: &str;

    /// Readies a connection of a pool that is ours alone.
    fn set_up(_connection: &mut Self::Connection) -> impl Future<Output = sqlx::Result<()>> + Send {
        std::future::ready(Ok(()))
    }

    fn fetch(
        connection: &mut Self::Connection,
        query: &'static str,
        values: &[&[u8]],
    ) -> impl Future<Output = sqlx::Result<Vec<Row>>> + Send;

    /// Gives the number of rows changed.
    fn execute(
        connection: &mut Self::Connection,
        statement: &'static str,
        values: &[&[u8]],
    ) -> impl Future<Output = sqlx::Result<u64>> + Send;
}
