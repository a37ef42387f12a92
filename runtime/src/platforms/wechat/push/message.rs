//! What a pushed message says.

use std::fmt;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::platform::{Declared, Encoding};
use crate::platforms::wechat::Wechat;
use crate::{Error, Timestamp};

pub(super) const ENCODING: Encoding = Wechat::DECLARATION.encoding();

/// News of a shop.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// What happened.
    pub event: Event,
    /// WeChat's name for that, such as `channels_ec_order_pay`.
    pub name: String,
    /// The shop's original id (`ToUserName`), which starts with `gh_`. It is not the app id.
    pub username: Option<String>,
    /// When the message was made.
    pub create_time: Option<Timestamp>,
    text: String,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "PascalCase")]
struct Head {
    event: String,
    to_user_name: Option<String>,
    create_time: Option<Timestamp>,
}

impl Message {
    pub(super) fn read(text: String) -> Self {
        let head: Head = ENCODING.decode(text.as_bytes()).unwrap_or_default();
        Self {
            event: Event::read(&head.event, text.as_bytes()).unwrap_or(Event::Other),
            name: head.event,
            username: head.to_user_name,
            create_time: head.create_time,
            text,
        }
    }

    /// The whole message in the clear, as JSON or XML.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Reads the whole message into any type, as tolerantly as a reply.
    pub fn decode<T: DeserializeOwned>(&self) -> Result<T, Error> {
        Ok(ENCODING.decode(self.text.as_bytes())?)
    }
}

/// Leaves out the text, which names the buyer.
impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Message")
            .field("event", &self.event)
            .field("name", &self.name)
            .field("username", &self.username)
            .field("create_time", &self.create_time)
            .finish_non_exhaustive()
    }
}

/// What a message says has happened.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// An order was placed: `channels_ec_order_new`.
    OrderPlaced(OrderEvent),
    /// An order was paid: `channels_ec_order_pay`.
    OrderPaid(OrderEvent),
    /// An order is ready to ship: `channels_ec_order_wait_shipping`.
    OrderToShip(OrderEvent),
    /// All or part of an order was shipped: `channels_ec_order_deliver`.
    OrderShipped(OrderEvent),
    /// An order was received: `channels_ec_order_confirm`.
    OrderReceived(OrderEvent),
    /// An order was cancelled: `channels_ec_order_cancel`.
    OrderClosed(OrderEvent),
    /// An order's money was settled: `channels_ec_order_settle`.
    OrderSettled(OrderEvent),
    /// Something else of an order changed, such as its relay number:
    /// `channels_ec_order_ext_info_update`.
    OrderUpdated(OrderEvent),
    /// An after-sales case (售后单) was opened or changed: `channels_ec_aftersale_update`.
    RefundUpdated(RefundEvent),
    /// Any other event, or one of these that lacks its id. See [`Message::name`] and
    /// [`Message::decode`].
    Other,
}

impl Event {
    fn read(name: &str, text: &[u8]) -> Option<Self> {
        #[derive(Deserialize)]
        struct Details {
            order_info: Option<OrderEvent>,
            finder_shop_aftersale_status_update: Option<RefundEvent>,
        }

        let details: Details = ENCODING.decode(text).ok()?;
        let about_an_order = match name.strip_prefix("channels_ec_")? {
            "order_new" => Self::OrderPlaced,
            "order_pay" => Self::OrderPaid,
            "order_wait_shipping" => Self::OrderToShip,
            "order_deliver" => Self::OrderShipped,
            "order_confirm" => Self::OrderReceived,
            "order_cancel" => Self::OrderClosed,
            "order_settle" => Self::OrderSettled,
            "order_ext_info_update" => Self::OrderUpdated,
            "aftersale_update" => {
                return (details.finder_shop_aftersale_status_update).map(Self::RefundUpdated);
            }
            _ => return None,
        };
        details.order_info.map(about_an_order)
    }
}

/// The order that an event is about.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct OrderEvent {
    /// The order's id, as the text that calls take, even if it came as a number.
    pub order_id: String,
}

/// The after-sales case that an event is about.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct RefundEvent {
    /// The case's id.
    pub after_sale_order_id: String,
    /// Its order's id.
    pub order_id: Option<String>,
    /// Its status when the message was made, such as `MERCHANT_PROCESSING`.
    pub status: Option<String>,
}
