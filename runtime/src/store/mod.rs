//! Where shops' tokens and the daily budget are kept, so that workers share them and a restart loses nothing.
//!
//! | store | shares | feature |
//! |---|---|---|
//! | [`MemoryStore`], for tests | within one process | |
//! | `SqliteStore` | tokens and the budget, between one machine's processes | `sqlite` |
//! | `PostgresStore`, `MySqlStore` | tokens and the budget, between machines | `postgres`, `mysql` |
//! | `RedisStore` | those, rate limits and bans, between machines | `redis`, `redis-tls` |
//!
//! With a [`StoreKey`], tokens are encrypted in any of them.

mod key;
mod memory;
mod records;
#[cfg(feature = "redis")]
mod redis;
#[cfg(any(feature = "mysql", feature = "postgres"))]
mod sql;
#[cfg(feature = "sqlite")]
mod sqlite;
#[cfg(any(feature = "mysql", feature = "postgres", feature = "redis"))]
mod url;

use std::pin::Pin;
use std::sync::Arc;

pub(crate) use self::key::Keys;
pub use self::key::StoreKey;
pub use self::memory::MemoryStore;
pub(crate) use self::records::{Place, Records, Space};
#[cfg(feature = "redis")]
pub use self::redis::RedisStore;
#[cfg(feature = "redis")]
pub(crate) use self::redis::eval_timed;
#[cfg(feature = "mysql")]
pub use self::sql::MySqlStore;
#[cfg(feature = "postgres")]
pub use self::sql::PostgresStore;
#[cfg(feature = "sqlite")]
pub use self::sqlite::SqliteStore;

/// What each method of a [`Store`] returns. A failure is taken to be passing, and is tried again.
pub type StoreFuture<'a, T> = Pin<Box<dyn Future<Output = Result<T, Failure>> + Send + 'a>>;

/// Why a store's answer is not believed.
const WRONG_RECORD: &str = "the store answered with another record than the one asked for";

/// A server's refusal that waiting will not mend.
#[derive(Debug)]
struct Forbidden(String);

impl std::fmt::Display for Forbidden {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Forbidden {}

type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Texts under a space and a name, with an atomic compare-and-swap. That is all a store has to be:
/// the client builds its locks, counts and format versions on top.
///
/// A space names the platform, the app and the kind of record, and a name is usually a shop's id.
/// The texts hold tokens, so keep them from other readers and out of errors.
pub trait Store: Send + Sync + 'static {
    /// The text under this name.
    fn get<'a>(&'a self, space: &'a str, name: &'a str) -> StoreFuture<'a, Option<String>>;

    /// If the text under this name is `old`, makes it `new`, and says whether it did. `None` is no text.
    ///
    /// It has to be atomic among all who share the store, and to last once it has answered.
    fn swap<'a>(
        &'a self,
        space: &'a str,
        name: &'a str,
        old: Option<&'a str>,
        new: Option<&'a str>,
    ) -> StoreFuture<'a, bool>;

    /// Every name in the space with its text, in any order.
    fn list<'a>(&'a self, space: &'a str) -> StoreFuture<'a, Vec<(String, String)>>;

    /// Lets the client share its limits too.
    #[doc(hidden)]
    #[cfg(feature = "redis")]
    fn as_redis(&self) -> Option<&RedisStore> {
        None
    }
}

/// Lets a program choose its store at run time, as an `Arc<dyn Store>`.
impl<S: Store + ?Sized> Store for Arc<S> {
    fn get<'a>(&'a self, space: &'a str, name: &'a str) -> StoreFuture<'a, Option<String>> {
        S::get(self, space, name)
    }

    fn swap<'a>(
        &'a self,
        space: &'a str,
        name: &'a str,
        old: Option<&'a str>,
        new: Option<&'a str>,
    ) -> StoreFuture<'a, bool> {
        S::swap(self, space, name, old, new)
    }

    fn list<'a>(&'a self, space: &'a str) -> StoreFuture<'a, Vec<(String, String)>> {
        S::list(self, space)
    }

    #[cfg(feature = "redis")]
    fn as_redis(&self) -> Option<&RedisStore> {
        S::as_redis(self)
    }
}
