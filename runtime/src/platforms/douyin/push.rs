//! Opening the messages that Douyin posts to an app (消息推送), under any web framework.
//!
//! ```
//! use kaifang::douyin::push::{self, Event, Receiver, Refused};
//!
//! fn answer(receiver: &Receiver, post: &http::Request<Vec<u8>>) -> Result<http::Response<String>, Refused> {
//!     for message in receiver.open(post.headers(), post.body())? {
//!         if let Event::OrderPaid(order) = message.event {
//!             println!("order {} is paid", order.order_id);
//!         }
//!     }
//!     Ok(push::acknowledgement())
//! }
//!
//! let receiver = Receiver::new("7000000000000000001", "app secret")?;
//! let probe = http::Request::new(br#"[{"tag":"0","msg_id":"0","data":""}]"#.to_vec());
//! assert_eq!(answer(&receiver, &probe)?.body(), r#"{"code":0,"msg":"success"}"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Messages can repeat, be lost or come in any order, and no time is signed, so an old one can be
//! replayed. Take one as a reason to read the order, not as proof of its state.

use std::fmt;

use hmac::digest::CtOutput;
use hmac::{Hmac, KeyInit, Mac};
use md5::{Digest, Md5};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use sha2::Sha256;

use super::Douyin;
use crate::platform::http::header::{CONTENT_TYPE, HeaderValue};
use crate::platform::http::{HeaderMap, Response};
use crate::platform::{Declared, Encoding, Secret};
use crate::{Error, ErrorKind, Timestamp};

const ENCODING: Encoding = Douyin::DECLARATION.encoding();

/// Anyone can post to the address, so no unsigned body that is longer than a probe is parsed.
const LONGEST_PROBE: usize = 1_024;

/// A push holds a few messages of under a kilobyte each. Anything longer is not even digested.
const LARGEST_BODY: usize = 1 << 20;

/// Opens the messages of one app.
#[derive(Debug, Clone)]
pub struct Receiver {
    app_key: String,
    secret: Secret,
}

impl Receiver {
    /// Takes the key and secret that the app's calls are signed with.
    pub fn new(app_key: &str, app_secret: &str) -> Result<Self, Error> {
        let (app_key, secret) = (Secret::trim(app_key), Secret::new(app_secret));
        // With a blank secret, anyone could sign.
        if app_key.is_empty() || secret.expose().is_empty() {
            let message = "the app's key or secret is blank";
            return Err(Error::new(ErrorKind::Credentials, message));
        }
        Ok(Self {
            app_key: app_key.to_owned(),
            secret,
        })
    }

    /// Checks the signature of a POST, and gives its messages. Pass the body exactly as it came.
    ///
    /// The probe that Douyin sends when the address is saved gives no messages, whether it is
    /// signed or not, and needs the same [`acknowledgement`]. A body over 1 MiB is refused.
    pub fn open(
        &self,
        headers: &HeaderMap,
        body: impl AsRef<[u8]>,
    ) -> Result<Vec<Message>, Refused> {
        let body = body.as_ref();
        if body.len() > LARGEST_BODY {
            return Err(Refused(Reason::TooLarge));
        }
        match self.verify(headers, body) {
            Ok(()) => {
                let envelopes = envelopes(body).ok_or(Refused(Reason::Unreadable))?;
                let news = envelopes.into_iter().filter(|each| !each.is_probe());
                Ok(news.map(Message::from).collect())
            }
            Err(_) if is_lone_probe(body) => Ok(Vec::new()),
            Err(reason) => Err(Refused(reason)),
        }
    }

    fn verify(&self, headers: &HeaderMap, body: &[u8]) -> Result<(), Reason> {
        let header = |name| headers.get(name).map(|value| value.as_bytes().trim_ascii());
        if header("app-id").is_some_and(|id| id != self.app_key.as_bytes()) {
            return Err(Reason::AnotherApp);
        }
        let signature = header("event-sign").ok_or(Reason::Unsigned)?;
        let is_genuine = self.is_signature_of(body, signature);
        is_genuine.then_some(()).ok_or(Reason::WrongSignature)
    }

    /// A signature's length says which digest it is.
    ///
    /// `CtOutput` compares in constant time, so a forger learns nothing from how soon this answers.
    fn is_signature_of(&self, body: &[u8], signature: &[u8]) -> bool {
        let secret = self.secret.expose().as_bytes();
        let text = [self.app_key.as_bytes(), body, secret].into_iter();
        let (mut short, mut long) = ([0; 16], [0; 32]);
        if hex::decode_to_slice(signature, &mut short).is_ok() {
            let md5 = text.fold(Md5::new(), Digest::chain_update);
            return CtOutput::<Md5>::new(md5.finalize()) == CtOutput::new(short.into());
        }
        let mac =
            Hmac::<Sha256>::new_from_slice(secret).map(|mac| text.fold(mac, Mac::chain_update));
        hex::decode_to_slice(signature, &mut long).is_ok()
            && mac.is_ok_and(|mac| mac.verify_slice(&long).is_ok())
    }
}

/// The answer that tells Douyin that a push arrived.
///
/// It is said to be due within 5 seconds. So put the messages somewhere safe, answer, and do the
/// work afterwards.
pub fn acknowledgement() -> Response<String> {
    let mut response = Response::new(r#"{"code":0,"msg":"success"}"#.to_owned());
    let json = HeaderValue::from_static("application/json");
    response.headers_mut().insert(CONTENT_TYPE, json);
    response
}

/// A POST that is not a push for this app. Its text says why, and quotes nothing that was posted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Refused(Reason);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Reason {
    TooLarge,
    AnotherApp,
    Unsigned,
    WrongSignature,
    Unreadable,
}

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            Reason::TooLarge => "the push is over the limit of 1 MiB",
            Reason::AnotherApp => "the push's `app-id` is not this app's key",
            Reason::Unsigned => "the push has no `event-sign` header",
            Reason::WrongSignature => {
                "the push's `event-sign` is not the digest of its body; if all pushes fail, check \
                 the app's secret, and that nothing rewrites the body"
            }
            Reason::Unreadable => "the push is signed, but is not a JSON array of messages",
        })
    }
}

impl std::error::Error for Refused {}

/// News of a shop.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// What happened.
    pub event: Event,
    /// Douyin's number for that, such as `101`.
    pub tag: String,
    /// The message's id, by which to know a repeat.
    pub msg_id: Option<String>,
    /// The shop's id, as [`Client::shop`](crate::Client::shop) takes it.
    pub shop_id: Option<String>,
    data: String,
}

impl Message {
    /// Reads the event's details into any type, as tolerantly as a reply.
    pub fn data<T: DeserializeOwned>(&self) -> Result<T, Error> {
        Ok(ENCODING.decode(self.data.as_bytes())?)
    }
}

/// Leaves out the details, which for some events are about the buyer.
impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Message")
            .field("event", &self.event)
            .field("tag", &self.tag)
            .field("msg_id", &self.msg_id)
            .field("shop_id", &self.shop_id)
            .finish_non_exhaustive()
    }
}

/// What a message says has happened.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// An order was placed: tag 100.
    OrderPlaced(OrderEvent),
    /// An order was paid: tag 101.
    OrderPaid(OrderEvent),
    /// An order was shipped: tag 102.
    OrderShipped(OrderEvent),
    /// An order was completed: tag 103.
    OrderCompleted(OrderEvent),
    /// An order's tracking number changed: tag 104.
    OrderTrackingChanged(OrderEvent),
    /// An order's address changed: tag 105.
    OrderReaddressed(OrderEvent),
    /// An order was cancelled: tag 106.
    OrderClosed(OrderEvent),
    /// Part of an order was shipped: tag 108.
    OrderPartlyShipped(OrderEvent),
    /// An order's amount changed: tag 109.
    OrderRepriced(OrderEvent),
    /// The seller's remark on an order changed: tag 113.
    OrderRemarked(OrderEvent),
    /// An after-sales case (售后) was opened: tag 200.
    RefundRequested(RefundEvent),
    /// A refund was agreed to: tag 201.
    RefundAgreed(RefundEvent),
    /// A refund was paid: tag 206.
    Refunded(RefundEvent),
    /// An after-sales case was closed: tag 207.
    RefundClosed(RefundEvent),
    /// A product changed: tag 400. [`Message::data`] has the details.
    ProductChanged,
    /// Any other event, or one of these whose details cannot be read. See [`Message::tag`] and
    /// [`Message::data`].
    Other,
}

impl Event {
    fn read(tag: &str, data: &str) -> Option<Self> {
        Some(match tag {
            "100" => Self::OrderPlaced(details(data)?),
            "101" => Self::OrderPaid(details(data)?),
            "102" => Self::OrderShipped(details(data)?),
            "103" => Self::OrderCompleted(details(data)?),
            "104" => Self::OrderTrackingChanged(details(data)?),
            "105" => Self::OrderReaddressed(details(data)?),
            "106" => Self::OrderClosed(details(data)?),
            "108" => Self::OrderPartlyShipped(details(data)?),
            "109" => Self::OrderRepriced(details(data)?),
            "113" => Self::OrderRemarked(details(data)?),
            "200" => Self::RefundRequested(details(data)?),
            "201" => Self::RefundAgreed(details(data)?),
            "206" => Self::Refunded(details(data)?),
            "207" => Self::RefundClosed(details(data)?),
            "400" => Self::ProductChanged,
            _ => return None,
        })
    }
}

/// The order that an event is about. Ids come as bare numbers, and are kept as the text that calls take.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct OrderEvent {
    /// The order's id (`p_id`).
    #[serde(rename = "p_id")]
    pub order_id: String,
    /// The ids of its lines (`s_ids`).
    #[serde(rename = "s_ids", default)]
    pub line_ids: Vec<String>,
    /// When the order changed, if the message says.
    pub update_time: Option<Timestamp>,
}

/// The after-sales case that an event is about.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct RefundEvent {
    /// The case's id.
    pub aftersale_id: String,
    /// The order's id (`p_id`).
    #[serde(rename = "p_id")]
    pub order_id: Option<String>,
    /// The id of the order's line (`s_id`).
    #[serde(rename = "s_id")]
    pub line_id: Option<String>,
    /// When the case changed, if the message says.
    pub update_time: Option<Timestamp>,
}

/// One element of the array that is posted.
#[derive(Deserialize)]
struct Envelope {
    #[serde(default)]
    tag: String,
    msg_id: Option<String>,
    /// JSON in a string. If it comes as an object instead, a `String` gets its text.
    data: Option<String>,
}

impl Envelope {
    fn is_probe(&self) -> bool {
        self.tag == "0" && self.msg_id.as_deref() == Some("0")
    }
}

impl From<Envelope> for Message {
    fn from(envelope: Envelope) -> Self {
        #[derive(Deserialize)]
        struct Shop {
            shop_id: String,
        }

        let data = envelope.data.unwrap_or_else(|| "{}".to_owned());
        Self {
            event: Event::read(&envelope.tag, &data).unwrap_or(Event::Other),
            tag: envelope.tag,
            msg_id: envelope.msg_id,
            shop_id: details(&data).map(|shop: Shop| shop.shop_id),
            data,
        }
    }
}

fn details<T: DeserializeOwned>(data: &str) -> Option<T> {
    ENCODING.decode(data.as_bytes()).ok()
}

/// `None` for anything but an array, which the tolerant decoder might take for an empty list.
fn envelopes(body: &[u8]) -> Option<Vec<Envelope>> {
    let is_array = body.trim_ascii_end().ends_with(b"]");
    ENCODING.decode(body).ok().filter(|_| is_array)
}

fn is_lone_probe(body: &[u8]) -> bool {
    body.len() <= LONGEST_PROBE
        && matches!(envelopes(body).as_deref(), Some([only]) if only.is_probe())
}
