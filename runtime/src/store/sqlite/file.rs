//! Opening the file: creating it, keeping it private, and refusing one that is not ours.

use std::fs::OpenOptions;
use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, ErrorCode, OpenFlags, TransactionBehavior};

use crate::store::Failure;

/// "kaif", in the file's header, to tell our files from other programs'.
const APPLICATION_ID: i32 = 0x6b61_6966;

/// The format of the table. Each record has its own version besides.
const VERSION: i32 = 1;

/// How long to wait for another process to finish writing.
const BUSY_TIMEOUT: Duration = Duration::from_secs(8);

pub(super) fn connect(path: &Path) -> Result<Connection, Failure> {
    // An absolute path is never taken for `:memory:`.
    let path = std::path::absolute(path)?;
    create_private(&path)?;
    let mut connection = Connection::open_with_flags(&path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
    connection.busy_timeout(BUSY_TIMEOUT)?;
    prepare(&mut connection).map_err(|why| {
        match why
            .downcast_ref()
            .and_then(rusqlite::Error::sqlite_error_code)
        {
            Some(ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt) => {
                format!("it is damaged, or no store ({why})").into()
            }
            _ => why,
        }
    })?;
    #[cfg(unix)]
    make_private(&path)?;
    Ok(connection)
}

/// SQLite gives its journal the same permissions as the file.
fn create_private(path: &Path) -> std::io::Result<()> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    // An existing file is not opened here: closing it would drop this process's SQLite locks on it.
    match options.write(true).create_new(true).open(path) {
        Err(error) if error.kind() != std::io::ErrorKind::AlreadyExists => Err(error),
        _ => Ok(()),
    }
}

/// For a file that `touch` made, or that came back from a backup.
#[cfg(unix)]
fn make_private(path: &Path) -> std::io::Result<()> {
    use std::os::unix::fs::PermissionsExt;
    let mode = path.metadata()?.permissions().mode();
    if mode & 0o077 != 0 {
        std::fs::set_permissions(path, PermissionsExt::from_mode(mode & 0o700))?;
    }
    Ok(())
}

/// Checks that the file is ours and whole, or sets up an empty one.
fn prepare(connection: &mut Connection) -> Result<(), Failure> {
    // The rollback journal stays: it leaves one file to back up, and writes are rare.
    connection.pragma_update(None, "synchronous", "EXTRA")?;
    // On macOS a plain sync leaves the data in the drive's cache.
    connection.pragma_update(None, "fullfsync", "ON")?;
    connection.pragma_update(None, "secure_delete", "ON")?;
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let number = |query| transaction.query_row(query, [], |row| row.get::<_, i32>(0));
    let tables = number("SELECT count(*) FROM sqlite_schema")?;
    match (number("PRAGMA application_id")?, number("PRAGMA user_version")?) {
        (0, 0) if tables == 0 => transaction.execute_batch(&format!(
            "PRAGMA application_id = {APPLICATION_ID};
             PRAGMA user_version = {VERSION};
             CREATE TABLE records (
                 space TEXT NOT NULL, name TEXT NOT NULL, text TEXT NOT NULL, PRIMARY KEY (space, name)
             ) STRICT, WITHOUT ROWID;"
        ))?,
        (APPLICATION_ID, VERSION) => {
            let verdict: String = transaction.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
            if verdict != "ok" || tables == 0 {
                return Err("it is damaged; restore it from a backup".into());
            }
        }
        (APPLICATION_ID, version) => {
            return Err(format!("it has format {version}, newer than {VERSION}; upgrade kaifang").into());
        }
        _ => return Err("it is another program's database".into()),
    }
    Ok(transaction.commit()?)
}
