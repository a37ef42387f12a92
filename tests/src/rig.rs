//! A sandbox and a client that points at it.
#![allow(missing_docs, clippy::missing_panics_doc, reason = "for tests alone")]

use kaifang::{Call, Client, ClientBuilder, Endpoint, Value, Verb};
use kaifang_sandbox::{Calls, Gateway, Reply, Sandbox};

use crate::{Any, Subject};

/// A sandbox whose every method succeeds unless the test says otherwise, and a shop's client for it.
#[derive(Debug)]
pub struct Rig {
    pub sandbox: Sandbox,
    pub gateway: Gateway,
    pub shop: Client<Any>,
}

impl Rig {
    pub async fn new(gateway: Gateway) -> Self {
        Self::with(gateway, |builder| builder).await
    }

    pub async fn with(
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

    pub fn endpoint(&self, name: &str) -> Endpoint {
        Endpoint::named(Any::method(self.gateway, name))
    }

    pub fn read(&self) -> Call<Value> {
        self.shop.untyped(self.endpoint("read").idempotent()).call()
    }

    pub fn write(&self) -> Call<Value> {
        self.shop.untyped(self.endpoint("write")).call()
    }

    /// Calls the method that the sandbox really runs, as a write, through `client`.
    pub fn served(&self, client: &Client<Any>) -> Call<Value> {
        let (method, params) = Subject::of(self.gateway).served;
        // Only a platform that has both verbs reads this.
        let endpoint = Endpoint::named(method).with_verb(Verb::Get);
        let params: Value = params.parse().unwrap();
        let params = params.as_object().unwrap().iter();
        params
            .fold(client.untyped(endpoint), |call, (name, value)| {
                call.param(name, value)
            })
            .call()
    }

    pub fn next_call(&self) -> Calls<'_> {
        self.sandbox.on_any().once()
    }

    /// How many requests have reached the gateway.
    pub fn arrivals(&self) -> usize {
        self.sandbox.received().len()
    }
}

/// A loopback port that refuses connections, and that no other test can take while the socket lives.
pub fn closed_port() -> (tokio::net::TcpSocket, u16) {
    let socket = tokio::net::TcpSocket::new_v4().unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let port = socket.local_addr().unwrap().port();
    (socket, port)
}
