//! What a call does when gateways, proxies and networks misbehave.

mod blocking;
mod chaos;
mod codes;
mod limits;
mod refusals;
mod replies;
mod retries;
mod secrets;
mod settings;
mod traces;
mod transport;

use kaifang::{Call, Client, ClientBuilder, Endpoint, Value};
use kaifang_sandbox::{Calls, Gateway, Reply, Sandbox};
use kaifang_tests::Any;

/// A sandbox whose every method succeeds unless the test says otherwise, and a shop's client for it.
struct Rig {
    sandbox: Sandbox,
    gateway: Gateway,
    shop: Client<Any>,
}

impl Rig {
    async fn new(gateway: Gateway) -> Self {
        Self::with(gateway, |builder| builder).await
    }

    async fn with(
        gateway: Gateway,
        settings: impl FnOnce(ClientBuilder<Any>) -> ClientBuilder<Any>,
    ) -> Self {
        let sandbox = Sandbox::start().await.unwrap();
        sandbox.on_any().reply(Reply::payload(r#"{"done":true}"#));
        let app = settings(Any::builder(gateway, sandbox.url()))
            .build()
            .unwrap();
        Self {
            shop: app.with_token(Any::token(gateway)),
            sandbox,
            gateway,
        }
    }

    fn endpoint(&self, name: &str) -> Endpoint {
        Endpoint::named(Any::method(self.gateway, name))
    }

    fn read(&self) -> Call<Value> {
        self.shop.untyped(self.endpoint("read").idempotent()).call()
    }

    fn write(&self) -> Call<Value> {
        self.shop.untyped(self.endpoint("write")).call()
    }

    fn next_call(&self) -> Calls<'_> {
        self.sandbox.on_any().once()
    }

    /// How many requests have reached the gateway.
    fn arrivals(&self) -> usize {
        self.sandbox.received().len()
    }
}

/// A loopback port that refuses connections, and that no other test can take while the socket lives.
fn closed_port() -> (tokio::net::TcpSocket, u16) {
    let socket = tokio::net::TcpSocket::new_v4().unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let port = socket.local_addr().unwrap().port();
    (socket, port)
}
