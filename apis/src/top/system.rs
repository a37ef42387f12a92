//! The gateway itself.

use kaifang::{Timestamp, open_api};
use serde::{Deserialize, Serialize};

/// Reads TOP's clock. It needs no token, so it is the simplest test of a key and secret.
#[open_api(
    platform = "top",
    method = "taobao.time.get",
    response = TimeReply,
    marks = ["time"],
    auth = "none",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TimeGet;

/// TOP's clock.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct TimeReply {
    /// The time now, to the second.
    pub time: Option<Timestamp>,
}
