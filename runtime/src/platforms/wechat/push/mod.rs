//! Opening the messages that WeChat posts to a shop's address (消息推送), under any web framework.
//!
//! ```
//! use kaifang::wechat::push::{Event, Push, Receiver, Refused};
//!
//! fn answer(receiver: &Receiver, request: &http::Request<Vec<u8>>) -> Result<http::Response<String>, Refused> {
//!     let push = receiver.open(request.uri().query().unwrap_or_default(), request.body())?;
//!     if let Push::Message(message) = &push
//!         && let Event::OrderPaid(order) = &message.event
//!     {
//!         println!("order {} is paid", order.order_id);
//!     }
//!     Ok(push.acknowledgement())
//! }
//!
//! let receiver = Receiver::new("wx0000000000000001", "AAAAA", &"A".repeat(43))?;
//! let check = "/?signature=f464b24fc39322e44b38aa78f5edd27bd1441696&timestamp=1714036504&nonce=1514711492&echostr=42";
//! assert_eq!(answer(&receiver, &http::Request::get(check).body(Vec::new())?)?.body(), "42");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Messages have no id. They can repeat, be replayed, be lost or come in any order. Take one as a
//! reason to read the order, not as proof of its state.

mod message;
mod seal;

use std::fmt;

use serde::Deserialize;

use self::message::ENCODING;
pub use self::message::{Event, Message, OrderEvent, RefundEvent};
use self::seal::{Key, is_signature_of};
use crate::platform::Secret;
use crate::platform::http::Response;
use crate::platform::http::header::{CONTENT_TYPE, HeaderValue, X_CONTENT_TYPE_OPTIONS};
use crate::{Error, ErrorKind};

/// Real messages are about a kilobyte, and a body is parsed before its signature can be checked.
const LARGEST_PUSH: usize = 64 << 10;

/// Opens the messages of one shop.
#[derive(Debug, Clone)]
pub struct Receiver {
    token: Secret,
    /// `None` in plain mode.
    key: Option<Key>,
}

impl Receiver {
    /// For safe mode (安全模式). It takes the shop's app id, and the `Token` and `EncodingAESKey` that
    /// are set in the console beside the address. Neither is the app's secret.
    pub fn new(app_id: &str, token: &str, encoding_aes_key: &str) -> Result<Self, Error> {
        Ok(Self {
            key: Some(Key::new(app_id, encoding_aes_key)?),
            ..Self::plain(token)?
        })
    }

    /// For plain mode (明文模式), whose signature **does not cover the body**: whoever has seen one
    /// push's URL can post any message. Prefer [`new`](Self::new).
    pub fn plain(token: &str) -> Result<Self, Error> {
        let token = Secret::new(token);
        // With a blank one, anyone could sign.
        if token.expose().is_empty() {
            let message = "the `Token` for pushed messages is blank";
            return Err(Error::new(ErrorKind::Credentials, message));
        }
        Ok(Self { token, key: None })
    }

    /// Checks a GET or a POST by its query, still encoded, and its body, in JSON or XML.
    ///
    /// It refuses over 64 KiB, a wrong signature, another app's message and the other mode.
    pub fn open(&self, query: &str, body: impl AsRef<[u8]>) -> Result<Push, Refused> {
        self.try_open(query, body.as_ref()).map_err(Refused)
    }

    fn try_open(&self, query: &str, body: &[u8]) -> Result<Push, Reason> {
        #[derive(Deserialize)]
        struct Sealed {
            #[serde(rename = "Encrypt")]
            text: String,
        }

        if query.len() + body.len() > LARGEST_PUSH {
            return Err(Reason::TooLarge);
        }
        let field = |name: &str| {
            let mut pairs = form_urlencoded::parse(query.trim_start_matches('?').as_bytes());
            pairs.find_map(|(key, value)| (key == name).then_some(value))
        };
        let verify = |name: &str, sealed: &str| {
            let signed = ["timestamp", "nonce", name].map(field);
            let [Some(time), Some(nonce), Some(signature)] = signed else {
                return Err(Reason::Unsigned);
            };
            let texts = [self.token.expose(), &time, &nonce, sealed];
            (is_signature_of(texts, &signature).then_some(())).ok_or(Reason::WrongSignature)
        };

        if let Some(echo) = field("echostr").filter(|_| body.is_empty()) {
            verify("signature", "")?;
            return Ok(Push::Check(echo.into_owned()));
        }
        let text = match (&self.key, field("msg_signature").is_some()) {
            (Some(key), true) => {
                let sealed: Sealed = ENCODING.decode(body).map_err(|_| Reason::Unreadable)?;
                verify("msg_signature", &sealed.text)?;
                key.open(&sealed.text).ok_or(Reason::AnotherKey)?
            }
            (None, false) => {
                verify("signature", "")?;
                String::from_utf8(body.to_vec()).map_err(|_| Reason::Unreadable)?
            }
            (Some(_), false) | (None, true) => return Err(Reason::OtherMode),
        };
        Ok(Push::Message(Box::new(Message::read(text))))
    }
}

/// What WeChat sent.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Push {
    /// The test of an address that is being saved, with the `echostr` that the answer must hold.
    Check(String),
    /// News of the shop.
    Message(Box<Message>),
}

impl Push {
    /// The answer that tells WeChat that this arrived.
    ///
    /// Without it inside 5 seconds, WeChat tries up to three more times. So put the message
    /// somewhere safe, answer, and do the work afterwards.
    pub fn acknowledgement(&self) -> Response<String> {
        let mut response = Response::new(match self {
            Self::Check(echo) => echo.clone(),
            Self::Message(_) => "success".to_owned(),
        });
        // Nothing signs `echostr`, so no browser may take it for a page.
        let headers = response.headers_mut();
        headers.insert(CONTENT_TYPE, HeaderValue::from_static("text/plain"));
        headers.insert(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
        response
    }
}

/// A request that is not a push for this shop. Its text says why, and quotes nothing that was sent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Refused(Reason);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Reason {
    TooLarge,
    Unsigned,
    OtherMode,
    Unreadable,
    WrongSignature,
    AnotherKey,
}

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            Reason::TooLarge => "the push is over the limit of 64 KiB",
            Reason::Unsigned => "the push's query lacks its `timestamp`, `nonce` or signature",
            Reason::OtherMode => {
                "the push is not in the receiver's mode; choose safe mode (安全模式) in the console, \
                 and pass the URL's query to a receiver from `Receiver::new`"
            }
            Reason::Unreadable => "the push's body is not a message in JSON or XML",
            Reason::WrongSignature => {
                "the push's signature is wrong; if all pushes fail, check the `Token`"
            }
            Reason::AnotherKey => {
                "the push is signed, but is not for this app id and `EncodingAESKey`"
            }
        })
    }
}

impl std::error::Error for Refused {}
