//! A platform's credentials, which come only from the environment.

use std::env;

use anyhow::Result;
use kaifang::{Auth, platform::Declaration};

use crate::exit;

#[derive(Debug)]
pub struct Credentials {
    pub key: Variable,
    pub secret: Variable,
    pub token: Token,
    /// A second secret, without which tokens can be neither got nor refreshed.
    pub oauth_secret: Option<Variable>,
    /// Whatever else the app is made from.
    pub others: &'static [Variable],
}

/// Whether a platform's calls carry a shop's token.
#[derive(Debug, Clone, Copy)]
pub enum Token {
    None,
    /// Only the gateway knows which methods need it.
    Optional(Variable),
    Required(Variable),
    /// The client gets one by itself, unless this is set.
    Own(Variable),
}

#[derive(Debug, Clone, Copy)]
pub struct Variable {
    pub name: &'static str,
    /// Ends the sentence "set it to ...".
    pub meaning: &'static str,
    /// The value that the sandbox accepts.
    pub in_sandbox: &'static str,
}

impl Credentials {
    pub const fn new(key: Variable, secret: Variable, token: Token) -> Self {
        Self {
            key,
            secret,
            token,
            oauth_secret: None,
            others: &[],
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        [self.key, self.secret]
            .into_iter()
            .chain(self.oauth_secret)
            .chain(self.token.variable())
            .chain(self.others.iter().copied())
    }

    /// Whether any is set, so that the user means to use the platform.
    pub fn are_begun(&self) -> bool {
        self.variables()
            .any(|variable| !matches!(variable.optional(), Ok(None)))
    }

    /// The key and the secret.
    pub fn pair(&self) -> Result<(String, String)> {
        Ok((self.key.required()?, self.secret.required()?))
    }

    /// Names the variable that OAuth needs, unless it is set.
    pub fn check_oauth(&self) -> Result<()> {
        self.oauth_secret.map(Variable::required).transpose()?;
        Ok(())
    }
}

impl Token {
    /// The token in this variable, for a platform that declares whether calls need it.
    pub const fn of(declaration: &Declaration, variable: Variable) -> Self {
        match declaration.auth {
            Auth::Required => Self::Required(variable),
            Auth::Optional => Self::Optional(variable),
            _ => Self::None,
        }
    }

    pub fn variable(self) -> Option<Variable> {
        match self {
            Self::None => None,
            Self::Optional(variable) | Self::Required(variable) | Self::Own(variable) => {
                Some(variable)
            }
        }
    }

    pub fn read(self) -> Result<Option<String>> {
        match self {
            Self::None => Ok(None),
            Self::Optional(variable) | Self::Own(variable) => variable.optional(),
            Self::Required(variable) => variable.required().map(Some),
        }
    }
}

impl Variable {
    pub const fn new(name: &'static str, meaning: &'static str, in_sandbox: &'static str) -> Self {
        Self {
            name,
            meaning,
            in_sandbox,
        }
    }

    pub const fn key(name: &'static str, in_sandbox: &'static str) -> Self {
        Self::new(name, "the app's key", in_sandbox)
    }

    pub const fn secret(name: &'static str, in_sandbox: &'static str) -> Self {
        Self::new(name, "the app's secret", in_sandbox)
    }

    pub const fn token(name: &'static str, in_sandbox: &'static str) -> Self {
        let meaning = "the shop's token, or pass --shop after `kaifang login`";
        Self::new(name, meaning, in_sandbox)
    }

    /// Reads it, without the white space that pasting leaves around it.
    pub fn optional(self) -> Result<Option<String>> {
        match env::var(self.name) {
            Ok(value) => Ok(Some(value.trim().to_owned()).filter(|value| !value.is_empty())),
            Err(env::VarError::NotPresent) => Ok(None),
            Err(env::VarError::NotUnicode(_)) => {
                Err(exit::usage(format!("{} is not valid UTF-8", self.name)))
            }
        }
    }

    /// Reads it, or says what to set it to.
    pub fn required(self) -> Result<String> {
        let Self { name, meaning, .. } = self;
        self.optional()?
            .ok_or_else(|| exit::usage(format!("{name} is not set: set it to {meaning}")))
    }
}
