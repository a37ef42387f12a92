//! Every platform, and the `PLATFORM` argument that picks one.

use std::{fmt, ops::Deref};

use anyhow::Result;
use clap::{ValueEnum, builder::PossibleValue};

use super::{
    douyin, jd, kuaishou, pinduoduo,
    profile::{Flag, Marketplace, Profile},
    qimen, top, wechat, ymatou, zhangzhongyun,
};
use crate::{exit, generator::Dialect};

/// In the order of the help texts.
const ALL: &[Platform] = &[
    Platform(&top::Top),
    Platform(&kuaishou::Kuaishou),
    Platform(&zhangzhongyun::Zhangzhongyun),
    Platform(&ymatou::Ymatou),
    Platform(&douyin::Douyin),
    Platform(&pinduoduo::Pinduoduo),
    Platform(&jd::Jd),
    Platform(&wechat::Wechat),
    Platform(&qimen::Qimen),
    Platform(&qimen::QimenCloud),
];

/// The `PLATFORM` argument.
#[derive(Clone, Copy)]
pub struct Platform(pub &'static dyn Profile);

impl Platform {
    pub fn all() -> impl DoubleEndedIterator<Item = Self> + Clone {
        ALL.iter().copied()
    }

    /// Those of some kind that the environment has credentials for, of which there must be one.
    pub fn set_up(is_of_the_kind: impl Fn(&Self) -> bool) -> Result<Vec<Self>> {
        let of_the_kind = Self::all().filter(is_of_the_kind);
        let (set_up, others): (Vec<_>, Vec<_>) =
            of_the_kind.partition(|platform| platform.credentials().are_begun());
        if set_up.is_empty() {
            let keys: Vec<_> = others
                .iter()
                .map(|other| other.credentials().key.name)
                .collect();
            return Err(exit::usage(format!(
                "no app's credentials are set: set one of {}, and its _SECRET",
                keys.join(", ")
            )));
        }
        Ok(set_up)
    }

    /// Its marketplace, or the error that names those which have one.
    pub fn as_marketplace(self) -> Result<Marketplace> {
        self.marketplace().ok_or_else(|| {
            let others = Self::all().filter(|other| other.marketplace().is_some());
            let others: Vec<_> = others.map(|other| other.name()).collect();
            exit::usage(format!(
                "{self} is not one of the marketplaces, which are {}",
                others.join(", ")
            ))
        })
    }

    /// What the generator needs to know of each.
    pub fn dialects() -> Vec<Dialect> {
        let dialect = |platform: Self| Dialect {
            platform: platform.name(),
            envelope: platform.envelope(),
            catalogue: platform.catalogue(),
        };
        Self::all().map(dialect).collect()
    }

    /// The flags that it takes beyond those of every platform.
    pub fn flags(self) -> impl Iterator<Item = Flag> {
        Flag::implied_by(self.declaration()).chain(self.own_flags().iter().copied())
    }

    pub fn takes(self, flag: &Flag) -> bool {
        self.flags().any(|own| own.long == flag.long)
    }
}

impl Deref for Platform {
    type Target = dyn Profile;

    fn deref(&self) -> &Self::Target {
        self.0
    }
}

impl ValueEnum for Platform {
    fn value_variants<'a>() -> &'a [Self] {
        ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let value = PossibleValue::new(self.name()).help(self.title());
        Some(value.aliases(self.declaration().aliases))
    }
}

impl fmt::Display for Platform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Platform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::Platform;
    use crate::platforms::signing::Place;

    #[test]
    fn explain_can_follow_every_declared_signature() {
        for platform in Platform::all() {
            let Some(signing) = &platform.declaration().signing else {
                continue;
            };
            let marks = (signing.between(), signing.join, signing.sorts_by_pair);
            assert!(
                matches!(marks, (Some(""), "", false) | (Some("="), "&", false)),
                "{platform}"
            );
            assert!(
                signing.except.is_empty() || platform.signing().ignores_extras,
                "{platform}"
            );
            for method in signing.methods {
                assert!(Place::of(method.text).is_some(), "{platform}");
            }
        }
    }
}
