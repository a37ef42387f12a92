// Written by `kaifang generate`, which keeps this file once it is edited: 4c3b9075402d6da1

//! `example.untidy.put.2026-01-01`

use kaifang::{File, Timestamp, Value, open_api};
use serde::{Deserialize, Serialize};

/// \`\`\`
///
/// compile_error!("a doctest");
///
/// \`\`\`
///
/// panic!()
///
/// \#\[cfg(any())\] */ \[Missing\]
#[open_api(
    platform = "top",
    method = "example.untidy.put.2026-01-01",
    response = Reply,
    payload = "result"
)]
#[derive(Debug, Clone)]
pub struct ExampleUntidyPut20260101 {
    #[open_api(max_len = 1024)]
    pub img: File,
    pub call: Option<bool>,
    #[open_api(rename = "self")]
    pub self_: Option<String>,
    #[open_api(rename = "user.nick\")] pub struct X; //")]
    pub user_nick_pub_struct_x: Option<String>,
    /// Untyped: it is JSON text, whose content is not described.
    #[open_api(json)]
    pub extra: Option<Value>,
    /// Untyped: the description gives it no type.
    pub mystery: Option<Value>,
    pub from: Option<Address>,
    pub to: Option<Address>,
    pub depot: Option<Depot>,
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Address {
    pub city: Option<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Depot {
    pub opens: Timestamp,
}

/// The reply to [`ExampleUntidyPut20260101`].
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Reply {
    pub cause: Option<Box<Reply>>,
    #[serde(default)]
    pub children: Vec<Reply>,
    /// Untyped: none of its fields is described.
    pub context: Option<Value>,
}
