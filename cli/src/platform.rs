//! The platform that a command is about, and its credentials in the environment.

use std::{env, fmt};

use anyhow::Result;
use clap::ValueEnum;

use crate::exit;

/// The `PLATFORM` argument.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum PlatformName {
    /// Taobao Open Platform (淘宝开放平台)
    #[value(alias = "taobao")]
    Top,
    /// Kuaishou e-commerce (快手电商)
    Kuaishou,
    /// Zhangzhongyun (掌中云)
    Zhangzhongyun,
    /// Ymatou (洋码头)
    Ymatou,
}

/// One of a platform's environment variables.
#[derive(Debug, Clone, Copy)]
pub enum Credential {
    Key,
    Secret,
    Token,
    /// Kuaishou's second secret, for OAuth.
    AppSecret,
}

impl PlatformName {
    /// The variable that holds a credential, such as `KAIFANG_TOP_KEY`.
    pub fn variable(self, credential: Credential) -> String {
        let suffix = match credential {
            Credential::Key => "KEY",
            Credential::Secret => "SECRET",
            Credential::Token => "TOKEN",
            Credential::AppSecret => "APP_SECRET",
        };
        format!("KAIFANG_{}_{suffix}", self.to_string().to_uppercase())
    }

    /// Reads a credential, without the white space that pasting leaves around it.
    pub fn optional(self, credential: Credential) -> Result<Option<String>> {
        let variable = self.variable(credential);
        match env::var(&variable) {
            Ok(value) => Ok(Some(value.trim().to_owned()).filter(|value| !value.is_empty())),
            Err(env::VarError::NotPresent) => Ok(None),
            Err(env::VarError::NotUnicode(_)) => {
                Err(exit::usage(format!("{variable} is not valid UTF-8")))
            }
        }
    }

    /// Reads a credential, or names the variable to set.
    pub fn required(self, credential: Credential) -> Result<String> {
        self.optional(credential)?.ok_or_else(|| {
            let what = match (credential, self) {
                (Credential::Key, _) => "the app's key",
                (Credential::Secret, Self::Kuaishou) => "the app's signing secret (signSecret)",
                (Credential::Secret, _) => "the app's secret",
                (Credential::Token, _) => "the shop's token, or pass --shop after `kaifang login`",
                (Credential::AppSecret, _) => "the app's OAuth secret (appSecret)",
            };
            let variable = self.variable(credential);
            exit::usage(format!("{variable} is not set: set it to {what}"))
        })
    }
}

impl fmt::Display for PlatformName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Top => "top",
            Self::Kuaishou => "kuaishou",
            Self::Zhangzhongyun => "zhangzhongyun",
            Self::Ymatou => "ymatou",
        })
    }
}
