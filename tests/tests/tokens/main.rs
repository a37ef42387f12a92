//! OAuth, tokens that refresh themselves, and the stores that keep them.

mod consent;
mod crowds;
mod douyin;
mod formats;
mod outages;
mod pinduoduo;
mod redis;
mod refreshing;
mod refusals;
mod stores;
mod takeovers;
mod upkeep;
mod watched;
mod wechat;
mod workers;

use std::time::Duration;

use kaifang::{Client, Error};
use kaifang_sandbox::{Gateway, Sandbox};
use kaifang_tests::Any;

use crate::watched::Watched;

const REFRESH: &str = "/oauth2/refresh_token";

/// An app to which the shop "tea" has consented.
struct Rig {
    sandbox: Sandbox,
    gateway: Gateway,
    store: Watched,
    app: Client<Any>,
}

impl Rig {
    async fn new(gateway: Gateway) -> Self {
        Self::with_lease(gateway, Duration::from_secs(30)).await
    }

    async fn with_lease(gateway: Gateway, lease: Duration) -> Self {
        let (sandbox, store) = (Sandbox::start().await.unwrap(), Watched::default());
        let app = Any::builder(gateway, sandbox.url())
            .store(store.clone())
            .refresh_lease(lease)
            .build()
            .unwrap();
        app.exchange_code(sandbox.oauth().consent("tea"))
            .await
            .unwrap();
        sandbox.take_received();
        Self {
            sandbox,
            gateway,
            store,
            app,
        }
    }

    /// Another worker of the same app, on the same store.
    fn worker(&self) -> Client<Any> {
        Any::builder(self.gateway, self.sandbox.url())
            .store(self.store.another_connection())
            .build()
            .unwrap()
    }

    /// Calls as "tea", and returns the shop that the gateway took the call for.
    async fn call(&self, app: &Client<Any>) -> Result<String, Error> {
        let shop = app.shop("tea");
        let id = if self.gateway == Gateway::Top {
            let request = shop
                .untyped("taobao.user.seller.get")
                .param("fields", "open_uid");
            request.call().await?["user"]["open_uid"].take()
        } else {
            Any::seller(&shop).await?["openId"].take()
        };
        Ok(id.as_str().unwrap().to_owned())
    }

    fn refreshes(&self) -> usize {
        self.sandbox.oauth().refreshes("tea")
    }

    /// How many requests for a refresh have arrived, refused ones too.
    fn refresh_requests(&self) -> usize {
        self.sandbox
            .received()
            .iter()
            .filter(|request| request.method().contains("refresh"))
            .count()
    }

    /// Lets Kuaishou's grace run out, and checks that a new worker can still refresh "tea".
    async fn assert_grant_is_safe(&self) {
        self.sandbox.clear_script();
        self.sandbox.skew_clock(6 * 60);
        self.sandbox.oauth().expire("tea");
        assert_eq!(self.call(&self.worker()).await.unwrap(), "tea");
    }
}

/// Waits for something that happens in the background.
async fn until(mut is_so: impl AsyncFnMut() -> bool) {
    let waiting = async {
        while !is_so().await {
            tokio::time::sleep(Duration::from_millis(5)).await;
        }
    };
    tokio::time::timeout(Duration::from_secs(90), waiting)
        .await
        .expect("it never happened");
}
