//! The shops that a command across shops is about.

use std::fmt;

use anyhow::Result;
use kaifang::oauth::ShopInfo;
use kaifang_apis::shop::Shop;

use super::{
    list::Platform,
    profile::{Shops, Variable},
};
use crate::store::Caller;

#[derive(Clone)]
pub struct Member {
    pub platform: Platform,
    pub caller: Caller,
    /// What the store says of it, unless the environment names it.
    pub stored: Option<ShopInfo>,
    pub shop: Shop,
}

impl Member {
    pub fn new(platform: Platform, app: &dyn Shops, caller: Caller) -> Self {
        Self {
            platform,
            shop: app.shop(&caller),
            caller,
            stored: None,
        }
    }

    /// The app's stored shops, by their ids.
    pub async fn stored(platform: Platform, app: &dyn Shops) -> Result<Vec<Self>> {
        // An app's only shop is the environment's, even once its token is in the store.
        if app.shop(&Caller::App).id().is_some() {
            return Ok(Vec::new());
        }
        let member = |stored: ShopInfo| Self {
            stored: Some(stored.clone()),
            ..Self::new(platform, app, Caller::Shop(stored.id().to_owned()))
        };
        Ok(app.stored().await?.into_iter().map(member).collect())
    }

    /// The shop whose token is in the environment, or else the app's only shop.
    pub fn of_the_environment(platform: Platform, app: &dyn Shops) -> Result<Option<Self>> {
        let variable = platform.credentials().token.variable();
        let token = variable.map(Variable::optional).transpose()?.flatten();
        let only_shop = || Some(Caller::Shop(app.shop(&Caller::App).id()?.to_owned()));
        let caller = token.map(Caller::Token).or_else(only_shop);
        Ok(caller.map(|caller| Self::new(platform, app, caller)))
    }

    pub fn name(&self) -> Option<&str> {
        self.stored.as_ref()?.name()
    }

    /// Whether `--shop` means it: by its id, by its platform and its id, or by its name.
    pub fn is_called(&self, typed: &str) -> bool {
        let platform = format!("{}:", self.platform);
        let id = typed.strip_prefix(&platform).unwrap_or(typed);
        self.shop.id() == Some(id) || self.name() == Some(typed)
    }
}

impl fmt::Display for Member {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let platform = self.platform;
        match (&self.caller, platform.credentials().token.variable()) {
            (Caller::Shop(id), _) => write!(f, "{platform} shop {id}")?,
            (Caller::Token(_), Some(token)) => write!(f, "the shop of {}", token.name)?,
            _ => write!(f, "the {platform} shop")?,
        }
        self.name().map_or(Ok(()), |name| write!(f, " ({name})"))
    }
}
