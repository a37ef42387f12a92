//! The options of every command that calls a gateway, and the client that they make.

use std::{env, fs, path::PathBuf};

use anyhow::{Context, Result};
use clap::{Args, builder::NonEmptyStringValueParser};
use kaifang::{
    Client, ErrorKind, Kuaishou, Platform, Top, Ymatou, Zhangzhongyun,
    store::{RedisStore, SqliteStore},
};

use crate::{
    exit,
    platform::{Credential, PlatformName},
};

pub const BASE_URL_VARIABLE: &str = "KAIFANG_BASE_URL";

/// A platform whose app can be made from the environment.
pub trait FromEnv: Platform + Sized {
    const NAME: PlatformName;

    fn with_credentials(key: String, secret: String) -> Result<Self>;

    fn from_env() -> Result<Self> {
        let key = Self::NAME.required(Credential::Key)?;
        Self::with_credentials(key, Self::NAME.required(Credential::Secret)?)
    }
}

impl FromEnv for Top {
    const NAME: PlatformName = PlatformName::Top;

    fn with_credentials(key: String, secret: String) -> Result<Self> {
        Ok(Self::new(key, secret))
    }
}

impl FromEnv for Kuaishou {
    const NAME: PlatformName = PlatformName::Kuaishou;

    fn with_credentials(key: String, secret: String) -> Result<Self> {
        let app = Self::new(key, secret);
        Ok(match Self::NAME.optional(Credential::AppSecret)? {
            Some(app_secret) => app.app_secret(app_secret),
            None => app,
        })
    }
}

impl FromEnv for Zhangzhongyun {
    const NAME: PlatformName = PlatformName::Zhangzhongyun;

    fn with_credentials(key: String, secret: String) -> Result<Self> {
        Ok(Self::new(key, secret))
    }
}

impl FromEnv for Ymatou {
    const NAME: PlatformName = PlatformName::Ymatou;

    fn with_credentials(key: String, secret: String) -> Result<Self> {
        Ok(Self::new(key, secret))
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Gateway")]
pub struct GatewayOptions {
    /// Another scheme, host and port for the gateway, such as a sandbox's
    #[arg(long, value_name = "URL", env = BASE_URL_VARIABLE, hide_env_values = true)]
    base_url: Option<String>,
    /// A SQLite file or a redis:// URL, for shops' tokens and the count of the day's calls
    /// [default for tokens: kaifang/store.db in your data folder]
    #[arg(long, env = "KAIFANG_STORE", hide_env_values = true)]
    pub store: Option<String>,
    /// A shop whose token is in the store, by the id that `kaifang login` printed
    #[arg(long, value_name = "ID", value_parser = NonEmptyStringValueParser::new())]
    pub shop: Option<String>,
}

impl GatewayOptions {
    /// The client for a shop's calls, as in `options.client(Top::from_env()?).await?`.
    pub async fn client<P: FromEnv>(&self, app: P) -> Result<Client<P>> {
        let token = match (P::NAME, &self.shop) {
            (PlatformName::Zhangzhongyun, Some(_)) => {
                return Err(exit::usage(
                    "--shop does not apply to zhangzhongyun, which has no tokens",
                ));
            }
            (platform, Some(id)) => {
                if platform == PlatformName::Kuaishou {
                    // Better asked for now than halfway through an export, when the token runs out.
                    platform.required(Credential::AppSecret)?;
                }
                return Ok(self.app(app, true).await?.shop(id));
            }
            (PlatformName::Zhangzhongyun, None) => None,
            (PlatformName::Top, None) => P::NAME.optional(Credential::Token)?,
            (_, None) => Some(P::NAME.required(Credential::Token)?),
        };
        let app = self.app(app, false).await?;
        Ok(match token {
            Some(token) => app.with_token(token),
            None => app,
        })
    }

    /// The app's own client. One that keeps tokens has a store even without `--store`.
    pub async fn app<P: Platform>(&self, app: P, keeps_tokens: bool) -> Result<Client<P>> {
        let mut builder = Client::builder(app);
        match self.base_url.as_deref() {
            None => {}
            Some("") if env::var_os(BASE_URL_VARIABLE).is_some_and(|url| url.is_empty()) => {}
            // `--base-url "$UNSET"` was meant for a sandbox, and must not reach the live gateway.
            Some("") => return Err(exit::usage("--base-url is empty")),
            Some(url) => builder = builder.base_url(url),
        }
        builder = match self.store.as_deref().filter(|store| !store.is_empty()) {
            Some(url) if url.starts_with("sqlite:") => {
                return Err(exit::usage("--store takes a SQLite file's path, not a URL"));
            }
            Some(url) if url.contains("://") => builder.store(RedisStore::connect(url).await?),
            Some(path) => builder.store(SqliteStore::open(path).await?),
            None if keeps_tokens => builder.store(SqliteStore::open(default_store()?).await?),
            None => builder,
        };
        builder.build().map_err(exit::usage)
    }

    /// Names the variable where a call failed for want of a token. Only TOP's gateway knows which of
    /// its methods need one.
    pub fn blame_missing_token(
        &self,
        platform: PlatformName,
        error: kaifang::Error,
    ) -> anyhow::Error {
        if error.kind() == ErrorKind::Token
            && self.shop.is_none()
            && let Err(missing) = platform.required(Credential::Token)
        {
            return exit::usage(format!("{missing} ({error})"));
        }
        error.into()
    }
}

fn default_store() -> Result<PathBuf> {
    let mut named = ["XDG_DATA_HOME", "LOCALAPPDATA"]
        .into_iter()
        .filter_map(env::var_os);
    let data = named.find(|folder| !folder.is_empty()).map(PathBuf::from);
    let data = data.or_else(|| Some(env::home_dir()?.join(".local/share")));
    let folder = data.ok_or_else(|| exit::usage("there is no home folder: pass --store"))?;
    let folder = folder.join("kaifang");
    fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
    Ok(folder.join("store.db"))
}
