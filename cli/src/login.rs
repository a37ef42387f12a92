//! `kaifang login`: a seller's consent, and the tokens that it brings.

use anyhow::Result;
use clap::{Args, builder::NonEmptyStringValueParser};
use kaifang::{
    Client, Kuaishou, Top, Ymatou,
    oauth::{Grant, ShopInfo},
};
use serde_json::json;

use crate::{
    exit,
    gateway::{FromEnv, GatewayOptions},
    output,
    platform::{Credential, PlatformName},
};

const AFTER_HELP: &str = "\
Examples:
  kaifang login kuaishou --redirect-uri https://app.example.com/callback --scope merchant_order
  kaifang login kuaishou --code CODE --store tokens.db
  kaifang login ymatou --shop my-shop    # stores KAIFANG_YMATOU_TOKEN under that id

Exchanging a Kuaishou code also needs KAIFANG_KUAISHOU_APP_SECRET.";

const YMATOU_USAGE: &str = "ymatou has no OAuth: put the shop's auth_code in \
    KAIFANG_YMATOU_TOKEN, and pass only --shop with an id to store it under";

const DEFAULT_SCOPES: [&str; 2] = ["user_base", "merchant_order"];

#[derive(Debug, Args)]
#[command(after_help = AFTER_HELP)]
pub struct Login {
    /// The platform that the shop is on
    #[arg(ignore_case = true)]
    platform: PlatformName,
    /// The code that the seller came back with; without it, the consent URL is printed
    #[arg(long, allow_hyphen_values = true)]
    code: Option<String>,
    /// Where the seller is sent back to, as registered for the app
    #[arg(long, value_name = "URL", default_value = "http://localhost/callback")]
    redirect_uri: String,
    /// Kuaishou: the permission groups to ask for [default: user_base,merchant_order]
    #[arg(long, value_delimiter = ',', value_parser = NonEmptyStringValueParser::new())]
    #[expect(clippy::doc_markdown, reason = "this is the help text")]
    scope: Vec<String>,
    #[command(flatten)]
    gateway: GatewayOptions,
}

impl Login {
    pub async fn run(self) -> Result<()> {
        self.check()?;
        match (self.platform, &self.code, &self.gateway.shop) {
            (PlatformName::Top, None, None) => self.ask(Top::from_env()?),
            (PlatformName::Kuaishou, None, None) => self.ask(Kuaishou::from_env()?),
            (PlatformName::Top, Some(code), None) => self.exchange(Top::from_env()?, code).await,
            (PlatformName::Kuaishou, Some(code), None) => {
                self.platform.required(Credential::AppSecret)?;
                self.exchange(Kuaishou::from_env()?, code).await
            }
            (PlatformName::Top | PlatformName::Kuaishou, _, Some(_)) => Err(exit::usage(
                "leave out --shop: the platform gives the shop its id",
            )),
            (PlatformName::Ymatou, None, Some(id)) => {
                let token = self.platform.optional(Credential::Token)?;
                let grant = Grant::new(token.ok_or_else(|| exit::usage(YMATOU_USAGE))?);
                let app = self.gateway.app(Ymatou::from_env()?, true).await?;
                stored(&app.save_token(id, grant).await?)
            }
            (PlatformName::Ymatou, ..) => Err(exit::usage(YMATOU_USAGE)),
            (PlatformName::Zhangzhongyun, ..) => Err(exit::usage(
                "zhangzhongyun has no tokens: its key and secret are enough",
            )),
        }
    }

    fn check(&self) -> Result<()> {
        if !self.scope.is_empty() && self.platform != PlatformName::Kuaishou {
            let platform = self.platform;
            return Err(exit::usage(format!("--scope does not apply to {platform}")));
        }
        let is_no_code = |code: &str| code.trim().is_empty() || code.contains("code=");
        if self.code.as_deref().is_some_and(is_no_code) {
            return Err(exit::usage(
                "--code takes the value of `code` in the URL that the seller came back to",
            ));
        }
        Ok(())
    }

    fn ask(&self, app: impl FromEnv) -> Result<()> {
        let mut consent = Client::builder(app).build()?.consent(&self.redirect_uri);
        let defaults = DEFAULT_SCOPES.into_iter().filter(|_| self.scope.is_empty());
        for scope in self.scope.iter().map(String::as_str).chain(defaults) {
            consent = consent.scope(scope.trim());
        }
        let consent = consent.build().map_err(exit::usage)?;
        output::json(&json!({ "url": consent.url(), "state": consent.state() }))?;
        // The store is not quoted, since a Redis URL may hold a password.
        let store = self
            .gateway
            .store
            .as_ref()
            .map_or("", |_| " with the same store");
        output::note(format!(
            "have the seller open the URL. It leads back to {} with `code` and `state`; \
             if the state is this one, run `kaifang login {} --code CODE`{store}",
            self.redirect_uri, self.platform
        ));
        Ok(())
    }

    async fn exchange(&self, app: impl FromEnv, code: &str) -> Result<()> {
        // The store is opened first, because a code works only once.
        let app = self.gateway.app(app, true).await?;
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
