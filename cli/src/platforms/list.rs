//! Every platform, and the `PLATFORM` argument that picks one.

use std::{fmt, ops::Deref};

use clap::{ValueEnum, builder::PossibleValue};

use super::{
    douyin, kuaishou, pinduoduo,
    profile::{Flag, Profile},
    qimen, top, ymatou, zhangzhongyun,
};
use crate::generator::Dialect;

/// In the order of the help texts.
const ALL: &[Platform] = &[
    Platform(&top::Top),
    Platform(&kuaishou::Kuaishou),
    Platform(&zhangzhongyun::Zhangzhongyun),
    Platform(&ymatou::Ymatou),
    Platform(&douyin::Douyin),
    Platform(&pinduoduo::Pinduoduo),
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

    /// What the generator needs to know of each.
    pub fn dialects() -> Vec<Dialect> {
        let dialect = |platform: Self| Dialect {
            platform: platform.name(),
            envelope: platform.envelope(),
            catalogue: platform.catalogue(),
        };
        Self::all().map(dialect).collect()
    }

    pub fn takes(self, flag: &Flag) -> bool {
        self.flags().iter().any(|own| own.long == flag.long)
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
        Some(value.aliases(self.aliases()))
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
