//! A client's settings, and the checks on them.

use std::fmt;
use std::marker::PhantomData;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use reqwest::Url;

use super::nonce::Nonces;
use super::observer::{Observation, Observer};
use super::policy::Policy;
use super::transport::{Http, Transport};
use super::{App, Caller, Client};
use crate::clock::Clock;
use crate::limits::Limits;
use crate::limits::pace::Bounds;
use crate::platform::{OAuth, Secret};
use crate::store::{Keys, MemoryStore, Records, Store, StoreKey};
use crate::tokens::{Hook, Shops, TokenEvent};
use crate::{Error, ErrorKind, Platform, RateLimit};

/// Transport settings for a [`Client`]. Protocol settings go on the platform's own value.
///
/// ```
/// use std::time::Duration;
/// use kaifang::{Client, Kuaishou, RateLimit};
///
/// let app = Client::builder(Kuaishou::new("ks123", "sign secret"))
///     .deadline(Duration::from_secs(20))
///     .rate_limit(RateLimit::per_second(50).for_method("open.item.sku.stock.update").for_each_shop())
///     .build()?;
/// # Ok::<(), kaifang::Error>(())
/// ```
#[must_use]
pub struct ClientBuilder<P> {
    platform: P,
    settings: Settings,
}

struct Settings {
    base_url: Option<String>,
    http: Http,
    connect_timeout: Duration,
    max_reply_size: usize,
    policy: Policy,
    rate_limits: Vec<RateLimit>,
    daily_budget: Option<u32>,
    read_ahead: Bounds,
    store: Option<Arc<dyn Store>>,
    keys: Keys,
    refresh_lease: Duration,
    token_hook: Option<Hook>,
    observer: Option<Observer>,
}

impl<P: Platform> ClientBuilder<P> {
    pub(super) fn new(platform: P) -> Self {
        let settings = Settings {
            base_url: None,
            http: Http::Default,
            connect_timeout: Duration::from_secs(5),
            max_reply_size: 32 << 20,
            policy: Policy {
                attempt_timeout: Duration::from_secs(20),
                deadline: Duration::from_secs(60),
                max_attempts: 4,
                first_backoff: Duration::from_millis(200),
                longest_backoff: Duration::from_secs(10),
            },
            rate_limits: Vec::new(),
            daily_budget: platform.daily_budget(),
            read_ahead: Bounds::default(),
            store: None,
            keys: Keys::default(),
            refresh_lease: Duration::from_secs(30),
            token_hook: None,
            observer: None,
        };
        Self { platform, settings }
    }

    /// Replaces the gateway's scheme, host and port, perhaps with a path prefix. The platform adds its own path.
    ///
    /// If the platform has several hosts, this replaces them all.
    pub fn base_url(mut self, url: impl Into<String>) -> Self {
        self.settings.base_url = Some(url.into());
        self
    }

    /// Builds the HTTP client from your own settings, such as a proxy or certificates, with redirects
    /// and reqwest's own retries turned off.
    pub fn http_settings(mut self, settings: reqwest::ClientBuilder) -> Self {
        self.settings.http = Http::UsersSettings(Box::new(settings));
        self
    }

    /// Sends through a client that you share with other code. Prefer [`http_settings`](Self::http_settings).
    ///
    /// Give it a connect timeout and `redirect::Policy::none()`. If it does follow a redirect, the call
    /// fails afterwards. As kaifang cannot tell whether it would, even a failure to connect counts as
    /// an unknown outcome, after which no write is sent again.
    pub fn http_client(mut self, client: reqwest::Client) -> Self {
        self.settings.http = Http::UsersClient(client);
        self
    }

    /// How long connecting may take: 5 seconds by default, and never over three quarters of an attempt.
    pub fn connect_timeout(mut self, timeout: Duration) -> Self {
        self.settings.connect_timeout = timeout;
        self
    }

    /// How long one attempt may take, to the reply's last byte: 20 seconds by default.
    pub fn attempt_timeout(mut self, timeout: Duration) -> Self {
        self.settings.policy.attempt_timeout = timeout;
        self
    }

    /// How long a whole call may take, with all its attempts and waits: 60 seconds by default.
    pub fn deadline(mut self, deadline: Duration) -> Self {
        self.settings.policy.deadline = deadline;
        self
    }

    /// How many attempts a call may make: 4 by default, and 1 for no retries.
    ///
    /// The one repeat after correcting the clock, and the one after refreshing a token, come on top.
    pub fn max_attempts(mut self, attempts: u32) -> Self {
        self.settings.policy.max_attempts = attempts;
        self
    }

    /// The wait between attempts, which doubles from `first` up to `longest`: 200 ms and 10 seconds
    /// by default. Each wait is cut by a random part, up to a half.
    pub fn backoff(mut self, first: Duration, longest: Duration) -> Self {
        self.settings.policy.first_backoff = first;
        self.settings.policy.longest_backoff = longest;
        self
    }

    /// The largest reply to read, in bytes after gzip: 32 MiB by default.
    pub fn max_reply_size(mut self, bytes: usize) -> Self {
        self.settings.max_reply_size = bytes;
        self
    }

    /// Adds a limit on the rate of calls. A call waits until every limit that covers it has room.
    pub fn rate_limit(mut self, limit: RateLimit) -> Self {
        self.settings.rate_limits.push(limit);
        self
    }

    /// How many attempts the app may send between two midnights in GMT+8, or `None` for any number.
    ///
    /// The default is [the platform's own](Platform::daily_budget), if any. The count is kept in the store.
    pub fn daily_budget(mut self, calls: impl Into<Option<u32>>) -> Self {
        self.settings.daily_budget = calls.into();
        self
    }

    /// How many calls order sync may have under way, for one shop and for the whole app: 8 and 16
    /// unless set. With 1, nothing is read ahead.
    ///
    /// A shop starts with one call, and doubles them with each round trip. Each shop that is being
    /// read may always have one, so more shops than `per_app` are not held back. A rate limit on any
    /// call leaves each shop that one until its wait is over, and the app then recovers by one call
    /// for each round trip. The count is this client's own, and is not shared between processes.
    ///
    /// Nothing is read ahead under a [daily budget](Self::daily_budget), or under a
    /// [`rate_limit`](Self::rate_limit) that covers the list, since other calls need those too.
    pub fn read_ahead(mut self, per_shop: u32, per_app: u32) -> Self {
        self.settings.read_ahead = Bounds {
            shop: per_shop,
            app: per_app,
        };
        self
    }

    /// Where shops' tokens and the day's count are kept.
    ///
    /// Without one the count is kept in this client's memory, and [`Client::exchange_code`] and
    /// [`Client::save_token`] are refused, since a restart would lose the shop.
    pub fn store(mut self, store: impl Store) -> Self {
        self.settings.store = Some(Arc::new(store));
        self
    }

    /// Encrypts tokens under this key as they are stored. Those stored in the clear still open, and
    /// [`Client::encrypt_store`] encrypts them all at once.
    pub fn store_key(mut self, key: StoreKey) -> Self {
        self.settings.keys.current = Some(key);
        self
    }

    /// Adds a key that opens stored tokens, for while the [`store_key`](Self::store_key) is being changed.
    pub fn old_store_key(mut self, key: StoreKey) -> Self {
        self.settings.keys.old.push(key);
        self
    }

    /// How long one worker may hold a shop's refresh before another takes over: 30 seconds by default.
    ///
    /// It is at most a minute, as a takeover has to come within a gateway's five minutes of grace.
    pub fn refresh_lease(mut self, lease: Duration) -> Self {
        self.settings.refresh_lease = lease;
        self
    }

    /// Tells `hook` when a token is refreshed or cannot be, when a grant dies, and when tokens are
    /// only in memory. It replaces any hook set before.
    ///
    /// The hook gets the events in order, on a thread of its own outside the runtime, so it may
    /// block or panic without harm to a call. While 100,000 are waiting for it, more are dropped,
    /// and nothing waits for it at shutdown: [`Client::shops`] has the lasting state.
    pub fn on_token_event(mut self, hook: impl FnMut(TokenEvent) + Send + 'static) -> Self {
        // Never locked: it only keeps the builder `Sync`, whatever the hook owns.
        let mut hook = Mutex::new(hook);
        self.settings.token_hook = Some(Box::new(move |event| {
            hook.get_mut().unwrap_or_else(PoisonError::into_inner)(event);
        }));
        self
    }

    /// Calls `observer` after each attempt, for metrics or an audit log. It replaces any earlier one.
    ///
    /// It runs in the calling task, so it should count or queue, and not wait. If it panics, the call goes on.
    pub fn observe(mut self, observer: impl Fn(&Observation<'_>) + Send + Sync + 'static) -> Self {
        self.settings.observer = Some(Arc::new(observer));
        self
    }

    /// Checks the credentials and settings, and makes the client. Nothing is sent.
    pub fn build(self) -> Result<Client<P>, Error> {
        self.settings.build(Box::new(self.platform)).map(Client::of)
    }
}

impl<P: Platform> Client<P> {
    /// A client for another app on the same gateway, as when each shop has an app of its own.
    ///
    /// It has this client's settings, and shares its connections, store and hooks. Tokens, limits
    /// and the daily budget are counted for each app. Keep it, or clone it: a second client for one
    /// app would not share its limits.
    pub fn with_app(&self, platform: P) -> Result<Self, Error> {
        let (first, secrets) = (&self.app, checked_secrets(&platform)?);
        if platform.gateway() != first.platform.gateway() {
            return Err(Error::invalid(
                "the app is on another gateway, so it needs a client from `Client::builder`",
            ));
        }
        let records = (first.shops.records).of_app(platform.name(), platform.app_key());
        Ok(Self::of(App {
            transport: first.transport.clone(),
            base_url: first.base_url.clone(),
            has_store: first.has_store,
            is_redirected: first.is_redirected,
            policy: first.policy.clone(),
            limits: first.limits.alike(records.clone()),
            shops: first.shops.alike(records),
            clock: Clock::default(),
            nonces: Nonces::new()?,
            observer: first.observer.clone(),
            encoding: platform.encoding(),
            secrets,
            platform: Box::new(platform),
        }))
    }

    fn of(app: App) -> Self {
        let app = Arc::new(app);
        if app.has_store {
            Shops::watch(&app.issuer());
        }
        let only_shop = app.platform.oauth().and_then(OAuth::only_shop);
        Self {
            caller: only_shop.map_or(Caller::App, |id| Caller::Shop(app.shops.get(id))),
            app,
            platform: PhantomData,
        }
    }
}

fn checked_secrets(platform: &dyn Platform) -> Result<Vec<Secret>, Error> {
    let secrets: Vec<_> = platform.secrets().into_iter().cloned().collect();
    let blank = if platform.app_key().is_empty() {
        "the app's key is blank"
    } else if secrets.iter().any(|secret| secret.expose().is_empty()) {
        "the app's secret is blank"
    } else {
        return Ok(secrets);
    };
    Err(Error::new(ErrorKind::Credentials, blank))
}

impl Settings {
    fn build(self, platform: Box<dyn Platform>) -> Result<App, Error> {
        self.check()?;
        let secrets = checked_secrets(&*platform)?;
        let gateway = parse_base_url(self.base_url.as_deref().unwrap_or(platform.gateway()))?;
        let has_store = self.store.is_some();
        let store = self.store.unwrap_or_else(|| Arc::new(MemoryStore::new()));
        let records = Records::new(store, platform.name(), platform.app_key()).with_keys(self.keys);
        Ok(App {
            transport: Transport::new(
                self.http,
                &gateway,
                self.connect_timeout,
                self.max_reply_size,
            )?,
            base_url: gateway.as_str().trim_end_matches('/').to_owned(),
            has_store,
            is_redirected: self.base_url.is_some(),
            policy: self.policy,
            limits: Limits::new(self.rate_limits, self.daily_budget, records.clone())
                .paced(self.read_ahead),
            shops: Shops::new(records, self.refresh_lease, self.token_hook)?,
            clock: Clock::default(),
            nonces: Nonces::new()?,
            observer: self.observer,
            encoding: platform.encoding(),
            secrets,
            platform,
        })
    }

    fn check(&self) -> Result<(), Error> {
        let zeros = [
            ("connect_timeout", self.connect_timeout.is_zero()),
            ("attempt_timeout", self.policy.attempt_timeout.is_zero()),
            ("deadline", self.policy.deadline.is_zero()),
            ("max_attempts", self.policy.max_attempts == 0),
            ("max_reply_size", self.max_reply_size == 0),
            (
                "rate_limit",
                self.rate_limits.iter().any(RateLimit::allows_nothing),
            ),
            ("refresh_lease", self.refresh_lease.is_zero()),
        ];
        if let Some((name, _)) = zeros.iter().find(|(_, is_zero)| *is_zero) {
            return Err(Error::invalid(format!("`{name}` must be more than zero")));
        }
        if self.refresh_lease > Duration::from_secs(60) {
            return Err(Error::invalid("`refresh_lease` must be at most a minute"));
        }
        Ok(())
    }
}

/// No error repeats the URL, which may hold a password.
fn parse_base_url(text: &str) -> Result<Url, Error> {
    let refuse = |why: &dyn fmt::Display| Error::invalid(format!("the base URL {why}"));
    let url = Url::parse(text).map_err(|error| {
        refuse(&format_args!(
            "is no URL such as `http://127.0.0.1:8080` ({error})"
        ))
    })?;
    if !matches!(url.scheme(), "http" | "https") {
        Err(refuse(&"must start with `http://` or `https://`"))
    } else if url.query().is_some() || url.fragment().is_some() {
        Err(refuse(&"cannot have a query or a fragment"))
    } else if !url.username().is_empty() || url.password().is_some() {
        Err(refuse(&"cannot have a user name or a password"))
    } else {
        Ok(url)
    }
}

impl<P: fmt::Debug> fmt::Debug for ClientBuilder<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ClientBuilder")
            .field("platform", &self.platform)
            .field("policy", &self.settings.policy)
            .field("rate_limits", &self.settings.rate_limits)
            .finish_non_exhaustive()
    }
}
