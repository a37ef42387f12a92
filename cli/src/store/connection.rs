//! The clients that a command makes, all on one store.

use std::{panic, thread};

use anyhow::Result;
use kaifang::Client;

use super::{
    option::{Opened, Purpose, StoreOption},
    unstored,
};
use crate::exit;

/// All that a client needs but the app, whose type only the platform knows.
pub struct Connection {
    base_url: Option<String>,
    store: Opened,
    pub caller: Caller,
}

/// Whose calls a client makes.
#[derive(Clone)]
pub enum Caller {
    App,
    Token(String),
    Shop(String),
}

impl Connection {
    pub async fn open(
        store: &StoreOption,
        purpose: Purpose,
        base_url: Option<String>,
        caller: Caller,
    ) -> Result<Self> {
        let store = store.open(purpose).await?;
        unstored::catch_signals();
        Ok(Self {
            base_url,
            store,
            caller,
        })
    }

    pub fn without_a_store(base_url: Option<String>) -> Self {
        Self {
            base_url,
            store: Opened::default(),
            caller: Caller::App,
        }
    }

    /// For a command that looks at the stored shops, and calls no gateway.
    pub async fn store_only<P: kaifang::Platform>(
        store: &StoreOption,
        app: P,
    ) -> Result<Client<P>> {
        let connection = Self::open(store, Purpose::ReadShops, None, Caller::App).await?;
        // A client that is made on a runtime at once takes up other workers' unfinished refreshes.
        thread::scope(|scope| scope.spawn(move || connection.client(app)).join())
            .unwrap_or_else(|panic| panic::resume_unwind(panic))
    }

    pub fn client<P: kaifang::Platform>(&self, app: P) -> Result<Client<P>> {
        Ok(self.caller.of(&self.app(app)?))
    }

    /// The client of the app itself, whoever the caller is.
    pub fn app<P: kaifang::Platform>(&self, app: P) -> Result<Client<P>> {
        let mut builder = self
            .store
            .attach(Client::builder(app).on_token_event(unstored::warn));
        if let Some(url) = &self.base_url {
            builder = builder.base_url(url);
        }
        let app = builder.build().map_err(exit::usage)?;
        unstored::remember(app.clone());
        Ok(app)
    }
}

impl Caller {
    pub fn of<P: kaifang::Platform>(&self, app: &Client<P>) -> Client<P> {
        match self {
            Self::App => app.clone(),
            Self::Token(token) => app.with_token(token),
            Self::Shop(id) => app.shop(id),
        }
    }
}
