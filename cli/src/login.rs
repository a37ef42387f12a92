//! `kaifang login`: a seller's consent, and the tokens that it brings.

use anyhow::Result;
use clap::Args;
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
    /// Kuaishou: the permission groups to ask for
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "user_base,merchant_order"
    )]
    scope: Vec<String>,
    #[command(flatten)]
    gateway: GatewayOptions,
}

impl Login {
    pub async fn run(self) -> Result<()> {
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
                let grant = Grant::new(self.platform.required(Credential::Token)?);
                let app = self.gateway.app(Ymatou::from_env()?, true).await?;
                stored(&app.save_token(id, grant).await?)
            }
            (PlatformName::Ymatou, ..) => Err(exit::usage(
                "ymatou has no OAuth: put the shop's auth_code in KAIFANG_YMATOU_TOKEN, \
                 and pass only --shop with an id to store it under",
            )),
            (PlatformName::Zhangzhongyun, ..) => Err(exit::usage(
                "zhangzhongyun has no tokens: its key and secret are enough",
            )),
        }
    }

    fn ask(&self, app: impl FromEnv) -> Result<()> {
        let mut consent = Client::builder(app).build()?.consent(&self.redirect_uri);
        for scope in &self.scope {
            consent = consent.scope(scope.trim());
        }
        let consent = consent.build().map_err(exit::usage)?;
        output::json(&json!({ "url": consent.url(), "state": consent.state() }))?;
        output::note(format!(
            "have the seller open the URL. It leads back to {} with `code` and `state`; \
             if the state is this one, run `kaifang login {} --code CODE`",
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
