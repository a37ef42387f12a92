//! Zhangzhongyun (掌中云), for its channel partners.
//!
//! An app has 1,000 calls a day. A key that belongs to a VIP account reaches all of its channels,
//! and has to say which one it means with `channel_id`.

pub mod channel;
pub mod order;

mod source;

endpoints! {
    channel::{ChannelsList, MpAccessToken},
    order::{OrdersList},
}
