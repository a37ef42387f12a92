//! The options of every command that calls a gateway.

use std::env;

use anyhow::Result;
use clap::Args;
use kaifang::ErrorKind;
use kaifang_apis::shop::Shop;

use super::{list::Platform, profile::Token};
use crate::{
    exit, input,
    store::{Caller, Connection, Purpose, StoreOption},
};

pub const BASE_URL_VARIABLE: &str = "KAIFANG_BASE_URL";

#[derive(Debug, Args)]
#[command(next_help_heading = "Gateway")]
pub struct GatewayOptions {
    #[command(flatten)]
    base_url: BaseUrl,
    #[command(flatten)]
    pub store: StoreOption,
    /// A shop whose token is in the store, by the id that `kaifang login` printed
    #[arg(long = "shop", value_name = "ID", value_parser = shop_id)]
    pub shops: Vec<String>,
}

#[derive(Debug, Args)]
pub struct BaseUrl {
    /// Another scheme, host and port for the gateway, such as a sandbox's
    #[arg(long, value_name = "URL", env = BASE_URL_VARIABLE, hide_env_values = true)]
    base_url: Option<String>,
}

impl BaseUrl {
    pub fn get(&self) -> Result<Option<String>> {
        Ok(match self.base_url.as_deref() {
            Some("") if env::var_os(BASE_URL_VARIABLE).is_some_and(|url| url.is_empty()) => None,
            // `--base-url "$UNSET"` was meant for a sandbox, and must not reach the live gateway.
            Some("") => return Err(exit::usage("--base-url is empty")),
            url => url.map(str::to_owned),
        })
    }
}

fn shop_id(typed: &str) -> Result<String> {
    input::id("--shop", typed)
}

impl GatewayOptions {
    /// `--shop`, for a command that takes one.
    pub fn shop(&self) -> Result<Option<&str>> {
        match &self.shops[..] {
            [] | [_] => Ok(self.shops.first().map(String::as_str)),
            _ => Err(exit::usage(
                "give one --shop: only an export and `doctor` take several",
            )),
        }
    }

    /// For a shop's calls, with the token from the store or from the environment.
    pub async fn for_shop(&self, platform: Platform) -> Result<Connection> {
        let credentials = platform.credentials();
        credentials.pair()?;
        let Some(id) = self.shop()? else {
            let caller = credentials.token.read()?.map_or(Caller::App, Caller::Token);
            return self.connect(Purpose::CountCalls, caller).await;
        };
        if matches!(credentials.token, Token::None) {
            return Err(exit::usage(format!(
                "--shop does not apply to {platform}, which has no tokens"
            )));
        }
        // Better asked for now than halfway through an export, when the token runs out.
        credentials.check_oauth()?;
        let caller = Caller::Shop(id.to_owned());
        self.connect(Purpose::ReadShops, caller).await
    }

    /// The one shop of a marketplace that `--shop` or the environment names.
    pub async fn one_shop(&self, platform: Platform) -> Result<Shop> {
        let marketplace = platform.as_marketplace()?;
        let connection = self.for_shop(platform).await?;
        Ok(marketplace.connect(&connection)?.shop(&connection.caller))
    }

    /// For apps themselves, to find their stored shops.
    pub async fn for_stored_shops(&self) -> Result<Connection> {
        self.connect(Purpose::ReadShops, Caller::App).await
    }

    /// For the app itself, to store a shop's tokens.
    pub async fn for_login(&self) -> Result<Connection> {
        self.connect(Purpose::AddShop, Caller::App).await
    }

    /// For calls that are still worth making when the store does not open.
    pub fn without_a_store(&self) -> Result<Connection> {
        Ok(Connection::without_a_store(self.base_url.get()?))
    }

    async fn connect(&self, purpose: Purpose, caller: Caller) -> Result<Connection> {
        Connection::open(&self.store, purpose, self.base_url.get()?, caller).await
    }

    /// Names the variable where a call failed for want of a token, which only some methods need.
    pub fn blame_missing_token(&self, platform: Platform, error: kaifang::Error) -> anyhow::Error {
        if error.kind() == ErrorKind::Token
            && self.shops.is_empty()
            && let Token::Optional(variable) | Token::Required(variable) =
                platform.credentials().token
            && let Err(missing) = variable.required()
        {
            return exit::usage(format!("{missing} ({error})"));
        }
        error.into()
    }
}
