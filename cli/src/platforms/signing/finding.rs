//! What `explain` has to say.

use serde::Serialize;

/// Something wrong with a request.
#[derive(Debug, Serialize)]
pub struct Finding {
    /// A fixed word, for scripts.
    pub cause: &'static str,
    pub explanation: String,
}

impl Finding {
    pub fn new(cause: &'static str, explanation: impl Into<String>) -> Self {
        let explanation = explanation.into();
        Self { cause, explanation }
    }
}
