//! Text that must stay out of logs.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Personal data or a token: text that `Debug` hides.
///
/// It has no `Display`, so printing it takes a deliberate [`expose`](Self::expose). Serializing
/// writes the text itself, because a stored order needs its address.
///
/// ```
/// use kaifang::Masked;
///
/// let phone = Masked::from("13800138000");
/// assert_eq!(format!("{phone:?}"), "***");
/// assert_eq!(phone.expose(), "13800138000");
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Masked(String);

impl Masked {
    /// The text itself.
    pub fn expose(&self) -> &str {
        &self.0
    }
}

impl fmt::Debug for Masked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // That a value is empty gives nothing away, and often explains a refusal to ship.
        f.write_str(if self.0.is_empty() { "\"\"" } else { "***" })
    }
}

impl From<String> for Masked {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl From<&str> for Masked {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl From<Masked> for String {
    fn from(masked: Masked) -> Self {
        masked.0
    }
}
