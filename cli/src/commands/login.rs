//! `kaifang login`: a seller's consent, and the tokens that it brings.

use anyhow::{Context, Result};
use clap::Args;
use kaifang::{Client, oauth::ShopInfo};
use serde_json::json;

use crate::{
    exit, output,
    platforms::{
        Flags, GatewayOptions, Platform, help,
        profile::{Adoption, ForLogin, Given, SHOP_IS_GIVEN, Token},
    },
};

#[derive(Debug, Args)]
#[command(after_help = help::closing(help::examples("login"), &["Tokens are stored, and never printed."]))]
pub struct Login {
    /// The platform that the shop is on
    #[arg(ignore_case = true)]
    platform: Platform,
    /// The code that the seller came back with; without it, the consent URL is printed
    #[arg(long, allow_hyphen_values = true)]
    code: Option<String>,
    /// Where the seller is sent back to, as registered for the app
    #[arg(long, value_name = "URL", default_value = "http://localhost/callback")]
    redirect_uri: String,
    #[command(flatten)]
    flags: Flags<ForLogin>,
    #[command(flatten)]
    gateway: GatewayOptions,
}

impl Login {
    pub async fn run(self) -> Result<()> {
        let (platform, gateway) = (self.platform, &self.gateway);
        let given = self.flags.check(platform)?;
        self.check()?;
        match (&self.code, gateway.shop()?, platform.without_consent()) {
            (None, Some(shop), _) => stored(&self.adopt(shop).await?),
            (_, _, Some(instead)) => Err(exit::usage(instead)),
            (Some(_), Some(_), None) => Err(exit::usage(SHOP_IS_GIVEN)),
            (Some(code), None, None) => self.exchange(&given, code).await,
            (None, None, None) => self.ask(&given),
        }
    }

    fn check(&self) -> Result<()> {
        let platform = self.platform;
        if matches!(platform.credentials().token, Token::None) {
            return Err(exit::usage(format!(
                "{platform} has no tokens: its key and secret are enough"
            )));
        }
        let is_no_code = |code: &str| code.trim().is_empty() || code.contains("code=");
        if self.code.as_deref().is_some_and(is_no_code) {
            return Err(exit::usage(
                "--code takes the value of `code` in the URL that the seller came back to",
            ));
        }
        Ok(())
    }

    fn ask(&self, given: &Given) -> Result<()> {
        let app = Client::builder(self.platform.app(given)?).build()?;
        self.platform.check_consent()?;
        let mut consent = app.consent(&self.redirect_uri);
        for scope in self.platform.scopes(given) {
            consent = consent.scope(scope);
        }
        let consent = consent.build().map_err(exit::usage)?;
        output::json(&json!({ "url": consent.url(), "state": consent.state() }))?;
        // The store is not quoted, since a Redis URL may hold a password.
        let store = if self.gateway.store.is_given() {
            " with the same store"
        } else {
            ""
        };
        output::note(format!(
            "have the seller open the URL. It leads back to {} with `code` and `state`; \
             if the state is this one, run `kaifang login {} --code CODE`{store}",
            self.redirect_uri, self.platform
        ));
        Ok(())
    }

    async fn adopt(&self, shop: &str) -> Result<ShopInfo> {
        let adoption = self.platform.adoption()?;
        let connection = self.gateway.for_login().await?;
        match adoption {
            Adoption::Given(app, grant) => {
                Ok(connection.client(app)?.save_token(shop, grant).await?)
            }
            Adoption::Issued(app) => {
                let (app, id) = (connection.client(app)?, shop);
                app.shop(id).load_token().await?;
                let stored = app.shops().await?.into_iter().find(|shop| shop.id() == id);
                stored.context("the shop's tokens were issued, but are not in the store")
            }
        }
    }

    async fn exchange(&self, given: &Given, code: &str) -> Result<()> {
        self.platform.credentials().check_oauth()?;
        let app = self.platform.app(given)?;
        // The store is opened first, because a code works only once.
        let app = self.gateway.for_login().await?.client(app)?;
        stored(&app.exchange_code(code).await?)
    }
}

fn stored(shop: &ShopInfo) -> Result<()> {
    output::json(&json!({
        "shop": shop.id(),
        "name": shop.name(),
        "expires_at": shop.expires_at(),
        "refresh_expires_at": shop.refresh_expires_at(),
    }))
}
