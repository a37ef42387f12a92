// Written by `kaifang generate`, which keeps this file once it is edited: cd0e05a935205f95

//! Types inferred from a saved reply.

use kaifang::{Fen, Timestamp, Value};
use serde::{Deserialize, Serialize};

/// The payload, for a request with `response = Reply`.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Reply {
    pub count: Option<i64>,
    #[serde(default)]
    pub items: Vec<Item>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Item {
    pub id: Option<u64>,
    pub price: Option<Fen>,
    pub created_at: Option<Timestamp>,
    pub paid_at: Option<Timestamp>,
    /// Untyped: the saved reply has no value for it.
    pub coupon: Option<Value>,
    pub member: Option<Member>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Member {
    pub openid: Option<String>,
}
