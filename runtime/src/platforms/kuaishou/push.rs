//! Opening the messages that Kuaishou posts to an app (消息推送), under any web framework.
//!
//! ```
//! use kaifang::kuaishou::push::{self, Event, Push, Receiver, Refused};
//!
//! fn answer(receiver: &Receiver, body: &[u8]) -> Result<http::Response<String>, Refused> {
//!     if let Push::Message(message) = receiver.open(body)?
//!         && let Event::OrderPaid(order) = message.event
//!     {
//!         println!("order {} is paid", order.oid);
//!     }
//!     Ok(push::acknowledgement())
//! }
//!
//! let receiver = Receiver::new("ks123", "AAECAwQFBgcICQoLDA0ODw==")?;
//! assert_eq!(answer(&receiver, br#"{"test":true}"#)?.body(), r#"{"result":1}"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Messages can repeat or be lost, and nothing signs them. Take one as a reason to read the order,
//! not as proof of its state.

use std::fmt;

use aes::cipher::block_padding::Pkcs7;
use aes::cipher::{BlockModeDecrypt, KeyIvInit};
use aes::{Aes128, Aes192, Aes256};
use base64::prelude::{BASE64_STANDARD, Engine};
use http::header::{CONTENT_TYPE, HeaderValue};
use secrecy::{ExposeSecret, SecretSlice};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::Kuaishou;
use crate::platform::Secret;
use crate::platform::{Declared, Encoding};
use crate::{Error, ErrorKind, Timestamp};

const ENCODING: Encoding = Kuaishou::DECLARATION.encoding();

/// Real messages are under a kilobyte, and anyone can post to the address.
const LARGEST_BODY: usize = 1 << 20;

const ZERO_IV: [u8; 16] = [0; 16];

/// Opens the messages of one app.
#[derive(Clone)]
pub struct Receiver {
    app_key: String,
    key: SecretSlice<u8>,
}

impl Receiver {
    /// Takes the app's key and its message key, the Base64 text that the console shows.
    pub fn new(app_key: &str, message_key: &str) -> Result<Self, Error> {
        let refuse = |message| Error::new(ErrorKind::Credentials, message);
        let app_key = Secret::trim(app_key).to_owned();
        if app_key.is_empty() {
            return Err(refuse("the app key is blank"));
        }
        match BASE64_STANDARD.decode(Secret::trim(message_key)) {
            Ok(key) if matches!(key.len(), 16 | 24 | 32) => Ok(Self {
                app_key,
                key: key.into(),
            }),
            _ => Err(refuse(
                "the message key is not the Base64 of 16, 24 or 32 bytes",
            )),
        }
    }

    /// Opens the body of a POST. Answer either kind of push with the [`acknowledgement`].
    ///
    /// It refuses a body over 1 MiB, one that this key did not encrypt, and another app's message.
    pub fn open(&self, body: impl AsRef<[u8]>) -> Result<Push, Refused> {
        self.try_open(body.as_ref()).ok_or(Refused(()))
    }

    fn try_open(&self, body: &[u8]) -> Option<Push> {
        if body.len() > LARGEST_BODY {
            return None;
        }
        // The guide does not say whether heartbeats are encrypted. Nothing else may come in the clear.
        if let Ok(envelope) = ENCODING.decode::<Envelope>(body) {
            return envelope.is_heartbeat().then_some(Push::Heartbeat);
        }

        let mut text = body.to_vec();
        text.retain(|byte| !byte.is_ascii_whitespace());
        let mut bytes = BASE64_STANDARD.decode(text).ok()?;
        let length = self.decrypt(&mut bytes);
        // Bad padding is parsed too: a quicker refusal would tell a sender which guesses pad well.
        let envelope = ENCODING.decode::<Envelope>(&bytes[..length.unwrap_or(bytes.len())]);
        let (_, envelope) = length.zip(envelope.ok())?;

        if envelope.is_heartbeat() {
            Some(Push::Heartbeat)
        } else if envelope.app_key.as_ref() == Some(&self.app_key) {
            envelope.into_message().map(Push::Message)
        } else {
            None
        }
    }

    /// Decrypts in place, and gives the length without the padding if that is sound.
    fn decrypt(&self, bytes: &mut [u8]) -> Option<usize> {
        fn with<D: KeyIvInit + BlockModeDecrypt>(key: &[u8], bytes: &mut [u8]) -> Option<usize> {
            let decryptor = D::new_from_slices(key, &ZERO_IV).ok()?;
            Some(decryptor.decrypt_padded::<Pkcs7>(bytes).ok()?.len())
        }
        let key = self.key.expose_secret();
        match key.len() {
            16 => with::<cbc::Decryptor<Aes128>>(key, bytes),
            24 => with::<cbc::Decryptor<Aes192>>(key, bytes),
            _ => with::<cbc::Decryptor<Aes256>>(key, bytes),
        }
    }
}

impl fmt::Debug for Receiver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Receiver")
            .field("app_key", &self.app_key)
            .finish_non_exhaustive()
    }
}

/// The answer that tells Kuaishou that a push arrived.
///
/// Without it inside 3 seconds, Kuaishou tries five more times over about two hours. So put the
/// message somewhere safe, answer, and do the work afterwards.
pub fn acknowledgement() -> http::Response<String> {
    let mut response = http::Response::new(r#"{"result":1}"#.to_owned());
    let json = HeaderValue::from_static("application/json");
    response.headers_mut().insert(CONTENT_TYPE, json);
    response
}

/// A body that is not a push for this app.
///
/// It gives no reason, on purpose: whoever can tell bad padding from bad content can use the
/// difference to decrypt messages.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Refused(());

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            "the body is not a Kuaishou push for this app; if all pushes fail, check the app key \
             and the message key",
        )
    }
}

impl std::error::Error for Refused {}

/// What Kuaishou posted.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Push {
    /// A test that the address answers.
    Heartbeat,
    /// News of a shop.
    Message(Box<Message>),
}

/// News of a shop.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// What happened.
    pub event: Event,
    /// Kuaishou's name for that, such as `kwaishop_order_addOrder`.
    pub name: String,
    /// The event's id, by which to know a repeat.
    pub event_id: Option<String>,
    /// The id of the order, refund or item that it is about.
    pub biz_id: Option<String>,
    /// The seller's id.
    pub user_id: Option<u64>,
    /// The seller's open id.
    pub open_id: Option<String>,
    /// When the message was made.
    pub create_time: Option<Timestamp>,
    info: String,
}

impl Message {
    /// Reads the event's details (`info`) into any type, as tolerantly as a reply.
    pub fn info<T: DeserializeOwned>(&self) -> Result<T, Error> {
        Ok(ENCODING.decode(self.info.as_bytes())?)
    }
}

/// Leaves out the details, which for some events are about the buyer.
impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Message")
            .field("event", &self.event)
            .field("name", &self.name)
            .field("event_id", &self.event_id)
            .field("biz_id", &self.biz_id)
            .field("user_id", &self.user_id)
            .field("open_id", &self.open_id)
            .field("create_time", &self.create_time)
            .finish_non_exhaustive()
    }
}

/// What a message says has happened.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// An order was placed: `kwaishop_order_addOrder`.
    OrderPlaced(OrderEvent),
    /// An order was paid: `kwaishop_order_paySuccess`.
    OrderPaid(OrderEvent),
    /// An order's price or postage changed: `kwaishop_order_totalFeeChange`.
    OrderRepriced(OrderEvent),
    /// An order's address changed: `kwaishop_order_addressChange`.
    OrderReaddressed(OrderEvent),
    /// An order was shipped: `kwaishop_order_delivering`.
    OrderShipped(OrderEvent),
    /// An order was received: `kwaishop_order_deliverySuccess`.
    OrderReceived(OrderEvent),
    /// An order was completed: `kwaishop_order_orderSuccess`.
    OrderCompleted(OrderEvent),
    /// An order was cancelled or failed: `kwaishop_order_orderFail`.
    OrderClosed(OrderEvent),
    /// A refund was asked for: `kwaishop_aftersales_addRefund`.
    RefundRequested(RefundEvent),
    /// A refund changed: `kwaishop_aftersales_updateRefund`.
    RefundUpdated(RefundEvent),
    /// Any other event, or one of these whose details lack its id. See [`Message::name`] and
    /// [`Message::info`].
    Other,
}

impl Event {
    fn read(name: &str, info: &str) -> Option<Self> {
        let order = || ENCODING.decode(info.as_bytes()).ok();
        let refund = || ENCODING.decode(info.as_bytes()).ok();
        Some(match name {
            "kwaishop_order_addOrder" => Self::OrderPlaced(order()?),
            "kwaishop_order_paySuccess" => Self::OrderPaid(order()?),
            "kwaishop_order_totalFeeChange" => Self::OrderRepriced(order()?),
            "kwaishop_order_addressChange" => Self::OrderReaddressed(order()?),
            "kwaishop_order_delivering" => Self::OrderShipped(order()?),
            "kwaishop_order_deliverySuccess" => Self::OrderReceived(order()?),
            "kwaishop_order_orderSuccess" => Self::OrderCompleted(order()?),
            "kwaishop_order_orderFail" => Self::OrderClosed(order()?),
            "kwaishop_aftersales_addRefund" => Self::RefundRequested(refund()?),
            "kwaishop_aftersales_updateRefund" => Self::RefundUpdated(refund()?),
            _ => return None,
        })
    }
}

/// The order that an event is about.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct OrderEvent {
    /// The order's id.
    pub oid: u64,
    /// When the order changed, unless it is new.
    pub update_time: Option<Timestamp>,
}

/// The refund that an event is about.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct RefundEvent {
    /// The refund's id.
    pub refund_id: u64,
    /// The order's id.
    pub order_id: Option<u64>,
    /// When the refund changed, unless it is new.
    pub update_time: Option<Timestamp>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Envelope {
    test: Option<bool>,
    app_key: Option<String>,
    event: Option<String>,
    event_id: Option<String>,
    biz_id: Option<String>,
    user_id: Option<u64>,
    open_id: Option<String>,
    create_time: Option<Timestamp>,
    info: Option<String>,
}

impl Envelope {
    fn is_heartbeat(&self) -> bool {
        self.test == Some(true)
    }

    fn into_message(self) -> Option<Box<Message>> {
        let (name, info) = (self.event?, self.info.unwrap_or_else(|| "{}".to_owned()));
        Some(Box::new(Message {
            event: Event::read(&name, &info).unwrap_or(Event::Other),
            name,
            event_id: self.event_id,
            biz_id: self.biz_id,
            user_id: self.user_id,
            open_id: self.open_id,
            create_time: self.create_time,
            info,
        }))
    }
}
