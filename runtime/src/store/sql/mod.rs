//! Stores in one table of a SQL server. All columns are bytes, so that no collation or encoding has a say.

#[cfg(feature = "mysql")]
mod mysql;
mod options;
mod pool;
#[cfg(feature = "postgres")]
mod postgres;
mod table;

use sqlx::{Connection, Database};

#[cfg(feature = "mysql")]
pub use self::mysql::MySqlStore;
use self::options::UrlSyntax;
#[cfg(feature = "postgres")]
pub use self::postgres::PostgresStore;

/// A record's space, name and text.
type Row = (Vec<u8>, Vec<u8>, Vec<u8>);

type Options<D> = <<D as Database>::Connection as Connection>::Options;

/// What differs between databases.
///
/// A pooler may give a client another session after each transaction, so no step here leaves
/// anything in a session for the next to use. Each statement starts with the comment `tag`.
trait Dialect: Database {
    /// As its users write it, for errors.
    const SERVER: &str;
    const URL: UrlSyntax;
    /// The most bytes in a space or a name.
    const LONGEST_NAME: usize;
    /// The SQLSTATE of a table that does not exist.
    const NO_TABLE: &str;
    /// The SQLSTATE of a column that does not exist.
    const NO_COLUMN: &str;

    const CREATE: &str;
    /// Takes a space, a name and a text.
    const INSERT: &str;
    /// Takes the new text, a space, a name and the old text.
    const UPDATE: &str;
    /// Takes a space, a name and the old text.
    const DELETE: &str;

    /// The host that the options lead to, or `None` for a Unix socket.
    fn host(options: &Options<Self>) -> Option<&str>;

    /// The options, with the server's certificate and name checked.
    fn verifying(options: Options<Self>) -> Options<Self>;

    /// Opens a connection that is ours alone.
    fn connect(
        options: &Options<Self>,
    ) -> impl Future<Output = sqlx::Result<Self::Connection>> + Send;

    /// These bytes as a constant in a query.
    fn literal(bytes: &[u8]) -> String;

    /// Runs a query that has no parameters, in one round trip.
    fn read(
        connection: &mut Self::Connection,
        tag: &str,
        query: &str,
    ) -> impl Future<Output = sqlx::Result<Vec<Self::Row>>> + Send;

    fn columns(row: &Self::Row) -> sqlx::Result<Row>;

    /// Whether the server is running a statement that starts with `tag`.
    fn is_running(
        connection: &mut Self::Connection,
        tag: &str,
    ) -> impl Future<Output = sqlx::Result<bool>> + Send;

    /// Gives the number of rows changed. The values hold tokens, so they stay out of the statement's
    /// text, which the driver and the server log.
    fn write(
        connection: &mut Self::Connection,
        tag: &str,
        statement: &str,
        values: &[&[u8]],
    ) -> impl Future<Output = sqlx::Result<u64>> + Send;
}
