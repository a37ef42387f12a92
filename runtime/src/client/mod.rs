//! The client: one app's connection pool, limits and tokens, and the path that every call takes.

mod app;
mod attempt;
mod builder;
mod call;
mod consent;
mod encrypting;
mod exchange;
mod nonce;
mod observer;
mod policy;
mod progress;
mod retry;
mod shops;
mod signed;
mod signing;
mod transport;
mod untyped;

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use serde::de::DeserializeOwned;

pub(crate) use self::app::{App, Caller, Job};
pub use self::builder::ClientBuilder;
pub use self::call::{Call, Response};
pub(crate) use self::call::{Vet, filled};
pub use self::consent::{Consent, ConsentBuilder, check_state};
pub use self::observer::Observation;
pub use self::signed::SignedRequest;
pub use self::untyped::Untyped;
use crate::params::{Params, Writer};
use crate::platform::{Reply, Secret};
pub(crate) use crate::success::empty_success;
use crate::{Endpoint, Error, Platform, Request, Timestamp};

/// Calls one platform as one app, and perhaps for one shop.
///
/// Clones are cheap. They, and the clients that [`with_token`](Self::with_token) and
/// [`shop`](Self::shop) make, share one connection pool, one set of limits and one cache of tokens.
/// Calls need a Tokio runtime with its timers and I/O on.
///
/// ```
/// use kaifang::{Client, Value, open_api};
///
/// #[open_api(platform = "top", method = "taobao.user.seller.get", idempotent)]
/// struct UserSellerGet {
///     fields: Vec<String>,
/// }
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// # let sandbox = kaifang_sandbox::Sandbox::start().await?;
/// # use kaifang_sandbox::credentials::{TOP_KEY, TOP_SECRET, TOP_TOKEN};
/// # let (url, key, secret, token) = (sandbox.url(), TOP_KEY, TOP_SECRET, TOP_TOKEN);
/// let app = Client::builder(kaifang::Top::new(key, secret)).base_url(url).build()?;
/// let shop = app.with_token(token);
/// let seller: Value = UserSellerGet::new(["nick"]).call(&shop).await?;
/// # Ok(()) }
/// ```
pub struct Client<P> {
    pub(crate) app: Arc<App>,
    pub(crate) caller: Caller,
    platform: PhantomData<fn() -> P>,
}

impl<P: Platform> Client<P> {
    /// Starts a client for the app that `platform` describes.
    pub fn builder(platform: P) -> ClientBuilder<P> {
        ClientBuilder::new(platform)
    }

    /// A client whose calls carry this token, which a platform may call `session`, `access_token` or
    /// `auth_code`. Keeping it current is up to you; see [`shop`](Self::shop).
    #[must_use]
    pub fn with_token(&self, token: impl Into<String>) -> Self {
        self.calling_as(Caller::Token(Arc::new(Secret::new(token)), None))
    }

    /// [`with_token`](Self::with_token), for a platform that wants the shop's id beside its token.
    #[must_use]
    pub fn with_shop_token(&self, shop_id: impl Into<String>, token: impl Into<String>) -> Self {
        let shop_id = Secret::trim(&shop_id.into()).into();
        self.calling_as(Caller::Token(Arc::new(Secret::new(token)), Some(shop_id)))
    }

    pub(crate) fn calling_as(&self, caller: Caller) -> Self {
        Self {
            app: Arc::clone(&self.app),
            caller,
            platform: PhantomData,
        }
    }

    /// Sends `request`, as its own `call` method does.
    pub fn call<R: Request<Platform = P>>(&self, request: &R) -> Call<R::Response> {
        self.call_as(request)
    }

    /// Sends `request`, and reads the payload into another type than its own.
    pub fn call_as<T, R>(&self, request: &R) -> Call<T>
    where
        T: DeserializeOwned + Send + 'static,
        R: Request<Platform = P>,
    {
        Call::new(&self.app, &self.caller, R::ENDPOINT, self.params(request))
    }

    /// Sends `request` as `endpoint` says, in place of its own.
    pub(crate) fn call_to<R: Request>(
        &self,
        endpoint: Endpoint,
        request: &R,
        vet: Vet<R::Response>,
    ) -> Call<R::Response> {
        Call::vetted(&self.app, &self.caller, endpoint, self.params(request), vet)
    }

    /// Signs `request` for the time `at`, with no I/O, as its own `sign` method does.
    pub fn sign<R: Request<Platform = P>>(
        &self,
        request: &R,
        at: Timestamp,
    ) -> Result<SignedRequest, Error> {
        SignedRequest::new(
            &self.app,
            &self.caller,
            R::ENDPOINT,
            self.params(request),
            at,
        )
    }

    /// Starts a call by the method's name, with no struct declared for it.
    pub fn untyped(&self, endpoint: impl Into<Endpoint>) -> Untyped<P> {
        Untyped::new(self.clone(), endpoint.into())
    }

    /// Opens the envelope of a reply that another transport fetched, and reads its payload. No I/O.
    ///
    /// It does not know the request, so it cannot tell that a row of a [batch](crate::Batch) is missing.
    pub fn open<T: DeserializeOwned + Send>(
        &self,
        endpoint: &Endpoint,
        reply: &http::Response<impl AsRef<[u8]>>,
    ) -> Result<T, Error> {
        let body = reply.body().as_ref();
        let parts = (reply.status(), reply.headers(), body);
        let mut payload = None;
        let read = Reply::read(
            &*self.app.platform,
            (endpoint, None),
            parts,
            self.app.clock.signing_time(),
            &mut call::into(endpoint, &mut payload),
        );
        read.and_then(|_| filled(payload)).map_err(|error| {
            let error = error.with_raw_reply(body.to_vec().into()).of(endpoint);
            self.app.mask(error, self.caller.known_token().as_deref())
        })
    }

    /// The present by the gateway's clock, as far as the client knows it.
    pub fn now(&self) -> Timestamp {
        self.app.clock.now()
    }

    fn params<R: Request>(&self, request: &R) -> Result<Params, Error> {
        let mut writer = Writer::new(self.app.encoding);
        request.write_params(&mut writer);
        writer.finish()
    }
}

impl<P> Clone for Client<P> {
    fn clone(&self) -> Self {
        Self {
            app: Arc::clone(&self.app),
            caller: self.caller.clone(),
            platform: PhantomData,
        }
    }
}

impl<P> fmt::Debug for Client<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client")
            .field("platform", &self.app.platform.name())
            .field("app_key", &self.app.platform.app_key())
            .field("base_url", &self.app.base_url)
            .field("caller", &self.caller)
            .finish_non_exhaustive()
    }
}
