//! What orders and refunds share.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use kaifang::Decimal;

/// The platform's own row, of whatever type.
#[derive(Clone, Default)]
pub(super) struct Original(Option<Arc<dyn Any + Send + Sync>>);

impl Original {
    pub fn new(row: Arc<dyn Any + Send + Sync>) -> Self {
        Self(Some(row))
    }

    pub fn get<T: 'static>(&self) -> Option<&T> {
        self.0.as_ref()?.downcast_ref()
    }
}

/// It takes no part in comparisons, so that a row equals the one read back from its JSON.
impl PartialEq for Original {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Original {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// Writes `4.5` as `4.50`, and never rounds.
pub(super) fn two_places(yuan: Option<Decimal>) -> Option<Decimal> {
    yuan.map(|yuan| {
        let shortest = Decimal::from(yuan.normalize());
        shortest.checked_add(Decimal::new(0, 2)).unwrap_or(yuan)
    })
}

pub(super) fn drop_blank<const N: usize>(texts: [&mut Option<String>; N]) {
    for text in texts {
        text.take_if(|text| text.trim().is_empty());
    }
}

/// An enum that is serialized and displayed as the words given.
macro_rules! words {
    ($(#[$doc:meta])* pub enum $name:ident { $($(#[$meta:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$meta])* #[serde(rename = $word)] $variant,)*
        }

        impl $name {
            /// The word that it is serialized as.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)*
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.as_str())
            }
        }
    };
}
pub(super) use words;
