//! The message service (TMC, 消息服务), which tells an app of changes in its shops.
//!
//! Call [`TmcUserPermit`] once for each shop, then run a [`Consumer`].

mod consumer;

use kaifang::{Masked, Timestamp, open_api};
use serde::{Deserialize, Serialize};

pub use self::consumer::Consumer;

/// Turns on messages for the shop whose token is sent.
#[open_api(
    platform = "top",
    method = "taobao.tmc.user.permit",
    response = (),
    flag = "is_success",
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TmcUserPermit {
    /// The shop's topics, which replace its earlier ones; all of the app's if left out.
    #[open_api(max_items = 100)]
    pub topics: Option<Vec<String>>,
}

/// Takes the next messages, for all of the app's shops. Any that is not confirmed comes again.
#[open_api(
    platform = "top",
    method = "taobao.tmc.messages.consume",
    response = Messages,
    auth = "none",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TmcMessagesConsume {
    /// The group of shops; the default one if left out.
    pub group_name: Option<String>,
    /// How many to take at most.
    #[open_api(min = 10, max = 200)]
    pub quantity: Option<u32>,
}

/// Some messages.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Messages {
    /// The messages; none if the queue is empty.
    pub messages: Vec<Message>,
}

/// A message about a shop.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Message {
    /// The id to confirm it by.
    pub id: Option<u64>,
    /// What happened, such as `taobao_trade_TradeBuyerPay`.
    pub topic: Option<String>,
    /// The details, as JSON text whose form depends on the topic. Some topics carry a buyer's
    /// address.
    pub content: Option<Masked>,
    /// The seller's id.
    pub user_id: Option<u64>,
    /// The seller's nickname.
    pub user_nick: Option<String>,
    /// When it was published.
    pub pub_time: Option<Timestamp>,
    /// The app that published it.
    pub pub_app_key: Option<String>,
}

/// Tells TOP that messages have been dealt with, so that they do not come again.
#[open_api(
    platform = "top",
    method = "taobao.tmc.messages.confirm",
    response = (),
    flag = "is_success",
    auth = "none",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TmcMessagesConfirm {
    /// The messages' ids.
    #[open_api(max_items = 200)]
    pub s_message_ids: Vec<u64>,
    /// The ids of messages that failed. TOP no longer reads it.
    #[open_api(max_items = 200)]
    pub f_message_ids: Option<Vec<u64>>,
    /// The group that they were taken from; the default one if left out.
    pub group_name: Option<String>,
}
