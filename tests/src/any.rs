//! One client type for every platform, so that a test can be a loop over them.

use std::time::Duration;

use kaifang::oauth::OAuth;
use kaifang::platform::{Attempt, Encoding, HttpRequest, Payload, Reply, Secret};
use kaifang::store::MemoryStore;
use kaifang::{Auth, Call, Client, ClientBuilder, Endpoint, Error, Platform, Value};
use kaifang_sandbox::Gateway;

use crate::Subject;

/// Any platform, with the sandbox's credentials.
pub struct Any(Box<dyn Platform>);

impl Any {
    /// A client's settings for the sandbox at `url`, with waits short enough for tests.
    pub fn builder(gateway: Gateway, url: &str) -> ClientBuilder<Self> {
        Self::signing_with(Subject::of(gateway).secrets[0], gateway, url)
    }

    /// As [`builder`](Self::builder), with another secret than the sandbox's.
    pub fn signing_with(secret: &str, gateway: Gateway, url: &str) -> ClientBuilder<Self> {
        let builder = Client::builder(Self((Subject::of(gateway).app)(secret)))
            .base_url(url)
            .store(MemoryStore::new());
        builder.backoff(Duration::from_millis(2), Duration::from_millis(20))
    }

    /// The sandbox's fixed token for this gateway, or one that its client never sends.
    pub fn token(gateway: Gateway) -> &'static str {
        Subject::of(gateway).token.unwrap_or("sandboxUnsentToken")
    }

    /// Asks Kuaishou which seller the client's token speaks for.
    pub fn seller(shop: &Client<Self>) -> Call<Value> {
        shop.untyped(Endpoint::new("open.user.seller.get").idempotent())
            .call()
    }

    /// A method of this gateway's form that the sandbox does not know, for a test to script.
    pub fn method(gateway: Gateway, name: &str) -> String {
        format!("{}{name}", Subject::of(gateway).method_prefix)
    }
}

impl Platform for Any {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn gateway(&self) -> &str {
        self.0.gateway()
    }

    fn app_key(&self) -> &str {
        self.0.app_key()
    }

    fn secrets(&self) -> Vec<&Secret> {
        self.0.secrets()
    }

    fn encoding(&self) -> Encoding {
        self.0.encoding()
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        self.0.sign(attempt)
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        self.0.open(reply)
    }

    fn auth(&self) -> Auth {
        self.0.auth()
    }

    fn daily_budget(&self) -> Option<u32> {
        self.0.daily_budget()
    }

    fn oauth(&self) -> Option<&dyn OAuth> {
        self.0.oauth()
    }
}

impl std::fmt::Debug for Any {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}
