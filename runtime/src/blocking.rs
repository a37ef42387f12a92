//! A client for programs without an async runtime.

use std::fmt;
use std::pin::pin;
use std::sync::{Arc, LazyLock};
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};

use tokio::runtime::{Builder, Runtime};

use crate::tokens::Shops;
use crate::{Error, ErrorKind, Platform, Request};

/// One background thread serves every blocking client for the life of the process. It keeps
/// connections and refreshes going between calls, and is never dropped where Tokio forbids that.
static RUNTIME: LazyLock<std::io::Result<Runtime>> = LazyLock::new(|| {
    Builder::new_multi_thread()
        .worker_threads(1)
        .thread_name("kaifang")
        .enable_all()
        .build()
});

/// An async [`Client`](crate::Client) whose calls block the calling thread: the same signing,
/// retries, limits and tokens. Clones are cheap, and many threads can call at once.
///
/// ```
/// use kaifang::{Client, Top, Value, blocking, open_api};
///
/// #[open_api(platform = "top", method = "taobao.time.get", idempotent)]
/// struct TimeGet;
///
/// # let sandbox = kaifang_sandbox::Sandbox::start_blocking()?;
/// # use kaifang_sandbox::credentials::{TOP_KEY, TOP_SECRET};
/// # let (url, key, secret) = (sandbox.url(), TOP_KEY, TOP_SECRET);
/// let app = blocking::Client::new(Client::builder(Top::new(key, secret)).base_url(url).build()?)?;
/// let reply: Value = app.call(&TimeGet)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Client<P> {
    client: crate::Client<P>,
    runtime: &'static Runtime,
}

impl<P: Platform> Client<P> {
    /// Wraps an async client.
    pub fn new(client: crate::Client<P>) -> Result<Self, Error> {
        let runtime = runtime()?;
        let _context = runtime.enter();
        Shops::watch(&client.app.issuer());
        Ok(Self { client, runtime })
    }

    /// See [`Client::with_token`](crate::Client::with_token).
    #[must_use]
    pub fn with_token(&self, token: impl Into<String>) -> Self {
        Self {
            client: self.client.with_token(token),
            ..*self
        }
    }

    /// See [`Client::shop`](crate::Client::shop).
    #[must_use]
    pub fn shop(&self, id: impl AsRef<str>) -> Self {
        Self {
            client: self.client.shop(id),
            ..*self
        }
    }

    /// Sends `request`, and waits for its payload.
    pub fn call<R: Request<Platform = P>>(&self, request: &R) -> Result<R::Response, Error> {
        self.wait(self.client.call(request))
    }

    /// Waits for anything else that the [async client](Self::as_async) offers, such as
    /// `app.wait(app.as_async().shops())`.
    pub fn wait<F: Future>(&self, future: F) -> F::Output {
        block_on(self.runtime, future)
    }

    /// The async client inside.
    pub fn as_async(&self) -> &crate::Client<P> {
        &self.client
    }
}

impl<P> Clone for Client<P> {
    fn clone(&self) -> Self {
        Self {
            client: self.client.clone(),
            ..*self
        }
    }
}

impl<P> fmt::Debug for Client<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Blocking").field(&self.client).finish()
    }
}

/// Waits for what has to come before there is a client: `blocking::wait(SqliteStore::open(path))?`.
pub fn wait<T>(future: impl Future<Output = Result<T, Error>>) -> Result<T, Error> {
    block_on(runtime()?, future)
}

fn runtime() -> Result<&'static Runtime, Error> {
    RUNTIME.as_ref().map_err(|error| {
        Error::new(
            ErrorKind::Transport,
            format!("no runtime can be started: {error}"),
        )
    })
}

/// Unlike Tokio's own `block_on`, this does not panic on a thread that belongs to another runtime.
fn block_on<F: Future>(runtime: &Runtime, future: F) -> F::Output {
    struct Unpark(Thread);

    impl Wake for Unpark {
        fn wake(self: Arc<Self>) {
            self.0.unpark();
        }
    }

    let _context = runtime.enter();
    let waker = Waker::from(Arc::new(Unpark(thread::current())));
    // An outer runtime's budget would never be topped up while we hold its thread.
    let mut future = pin!(tokio::task::coop::unconstrained(future));
    loop {
        match future.as_mut().poll(&mut Context::from_waker(&waker)) {
            Poll::Ready(output) => return output,
            Poll::Pending => thread::park(),
        }
    }
}
