//! The options of every command that calls a gateway, and the client that they make.

use std::{env, panic, thread};

use anyhow::Result;
use clap::{Args, builder::NonEmptyStringValueParser};
use kaifang::{Client, ErrorKind};

use crate::{
    exit, input,
    platform::{Platform, Token},
    store::{Opened, Purpose, StoreOption},
    unstored,
};

pub const BASE_URL_VARIABLE: &str = "KAIFANG_BASE_URL";

#[derive(Debug, Args)]
#[command(next_help_heading = "Gateway")]
pub struct GatewayOptions {
    /// Another scheme, host and port for the gateway, such as a sandbox's
    #[arg(long, value_name = "URL", env = BASE_URL_VARIABLE, hide_env_values = true)]
    base_url: Option<String>,
    #[command(flatten)]
    pub store: StoreOption,
    /// A shop whose token is in the store, by the id that `kaifang login` printed
    #[arg(long, value_name = "ID", value_parser = NonEmptyStringValueParser::new())]
    pub shop: Option<String>,
}

/// All that a client needs but the app, whose type only the platform knows.
pub struct Connection {
    base_url: Option<String>,
    store: Opened,
    pub caller: Caller,
}

/// Whose calls a client makes.
pub enum Caller {
    App,
    Token(String),
    Shop(String),
}

impl GatewayOptions {
    /// For a shop's calls, with the token from the store or from the environment.
    pub async fn for_shop(&self, platform: Platform) -> Result<Connection> {
        let credentials = platform.credentials();
        credentials.pair()?;
        let Some(id) = &self.shop else {
            let caller = credentials.token.read()?.map_or(Caller::App, Caller::Token);
            return self.connect(Purpose::CountCalls, caller).await;
        };
        if matches!(credentials.token, Token::None) {
            return Err(exit::usage(format!(
                "--shop does not apply to {platform}, which has no tokens"
            )));
        }
        input::warn_if_rounded("--shop", id);
        // Better asked for now than halfway through an export, when the token runs out.
        credentials.check_oauth()?;
        let caller = Caller::Shop(id.trim().to_owned());
        self.connect(Purpose::ReadShops, caller).await
    }

    /// For the app itself, to store a shop's tokens.
    pub async fn for_login(&self) -> Result<Connection> {
        self.connect(Purpose::AddShop, Caller::App).await
    }

    async fn connect(&self, purpose: Purpose, caller: Caller) -> Result<Connection> {
        let base_url = match self.base_url.as_deref() {
            Some("") if env::var_os(BASE_URL_VARIABLE).is_some_and(|url| url.is_empty()) => None,
            // `--base-url "$UNSET"` was meant for a sandbox, and must not reach the live gateway.
            Some("") => return Err(exit::usage("--base-url is empty")),
            url => url.map(str::to_owned),
        };
        Ok(Connection {
            base_url,
            store: self.store.open(purpose).await?,
            caller,
        })
    }

    /// Names the variable where a call failed for want of a token, which only some methods need.
    pub fn blame_missing_token(&self, platform: Platform, error: kaifang::Error) -> anyhow::Error {
        if error.kind() == ErrorKind::Token
            && self.shop.is_none()
            && let Some(variable) = platform.credentials().token.variable()
            && let Err(missing) = variable.required()
        {
            return exit::usage(format!("{missing} ({error})"));
        }
        error.into()
    }
}

impl Connection {
    /// For a command that looks at the stored shops, and calls no gateway.
    pub async fn store_only<P: kaifang::Platform>(
        store: &StoreOption,
        app: P,
    ) -> Result<Client<P>> {
        let connection = Self {
            base_url: None,
            store: store.open(Purpose::ReadShops).await?,
            caller: Caller::App,
        };
        // A client that is made on a runtime at once takes up other workers' unfinished refreshes.
        thread::scope(|scope| scope.spawn(move || connection.client(app)).join())
            .unwrap_or_else(|panic| panic::resume_unwind(panic))
    }

    pub fn client<P: kaifang::Platform>(&self, app: P) -> Result<Client<P>> {
        let mut builder = self
            .store
            .attach(Client::builder(app).on_token_event(unstored::watch));
        if let Some(url) = &self.base_url {
            builder = builder.base_url(url);
        }
        let app = builder.build().map_err(exit::usage)?;
        unstored::remember(app.clone());
        Ok(match &self.caller {
            Caller::App => app,
            Caller::Token(token) => app.with_token(token),
            Caller::Shop(id) => app.shop(id),
        })
    }
}
