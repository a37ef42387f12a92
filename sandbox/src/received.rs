//! The record of what reached the gateways.

use std::collections::VecDeque;
use std::fmt;
use std::sync::Arc;
use std::time::Instant;

use kaifang::File;
use serde_json::Value;

use crate::gateway::{Call, Gateway};
use crate::script::Fault;

const MOST_BYTES_KEPT: usize = 256 << 20;

/// A request that reached a gateway, and what became of it. Its `Debug` shows no values.
#[derive(Clone)]
pub struct Received {
    call: Arc<Call>,
    fate: Fate,
    at: Instant,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Fate {
    pub shop: Option<String>,
    pub during_ban: bool,
    pub fault: Option<Fault>,
    pub refusal: Option<String>,
    pub took_effect: bool,
}

impl Received {
    pub(crate) fn new(call: Arc<Call>, fate: Fate) -> Self {
        Self {
            call,
            fate,
            at: Instant::now(),
        }
    }

    /// The gateway that it was sent to.
    pub fn gateway(&self) -> Gateway {
        self.call.gateway
    }

    /// The method's name; or the path, for a call that names no method.
    pub fn method(&self) -> &str {
        &self.call.method
    }

    /// The HTTP verb, such as `"GET"`.
    pub fn verb(&self) -> &str {
        self.call.wire.verb.as_str()
    }

    /// The path and query as they were sent, still URL-encoded.
    pub fn target(&self) -> &str {
        &self.call.wire.target
    }

    /// An HTTP header.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.call.wire.header(name)
    }

    /// The body as it was sent.
    pub fn body(&self) -> &[u8] {
        &self.call.wire.body
    }

    /// The business parameters, as an object: of strings where they travel as fields, and else the
    /// JSON that holds them (null if that is not a JSON object).
    pub fn params(&self) -> &Value {
        &self.call.params
    }

    /// The decoded text of any field of the query or body, the platform's own included: `sign`,
    /// `timestamp`, `biz_content`.
    pub fn field(&self, name: &str) -> Option<&str> {
        self.call.wire.fields.get(name).map(String::as_str)
    }

    /// The file uploaded as the parameter `name`.
    pub fn file(&self, name: &str) -> Option<&File> {
        self.call.wire.files.get(name)
    }

    /// The `session`, `access_token` or `auth_code` that it carried.
    pub fn token(&self) -> Option<&str> {
        self.call.token.as_deref()
    }

    /// The shop whose token was accepted.
    pub fn shop(&self) -> Option<&str> {
        self.fate.shop.as_deref()
    }

    /// When it arrived.
    pub fn at(&self) -> Instant {
        self.at
    }

    /// Whether the method ran and succeeded, even if the caller never heard so. A scripted payload
    /// counts as a success; a scripted error or raw reply does not. Under
    /// [`Reply::after_running`](crate::Reply::after_running), the method's own outcome counts.
    pub fn took_effect(&self) -> bool {
        self.fate.took_effect
    }

    /// The code that it was refused with: the platform's, or else the HTTP status.
    pub fn refusal(&self) -> Option<&str> {
        self.fate.refusal.as_deref()
    }

    /// The fault that it met.
    pub fn fault(&self) -> Option<Fault> {
        self.fate.fault
    }

    /// Whether it was refused because a ban imposed on an earlier call still held.
    pub fn during_ban(&self) -> bool {
        self.fate.during_ban
    }
}

impl fmt::Debug for Received {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Received")
            .field("gateway", &self.gateway())
            .field("verb", &self.verb())
            .field("method", &self.method())
            .field("fault", &self.fault())
            .field("refusal", &self.refusal())
            .field("took_effect", &self.took_effect())
            .finish_non_exhaustive()
    }
}

/// The latest requests, bounded by count and by size.
pub(crate) struct Log {
    entries: VecDeque<Received>,
    most: usize,
    bytes: usize,
}

impl Log {
    pub fn new(most: usize) -> Self {
        Self {
            entries: VecDeque::new(),
            most,
            bytes: 0,
        }
    }

    pub fn push(&mut self, received: Received) {
        self.bytes += received.call.wire.size;
        self.entries.push_back(received);
        while (self.entries.len() > self.most || self.bytes > MOST_BYTES_KEPT)
            && let Some(oldest) = self.entries.pop_front()
        {
            self.bytes -= oldest.call.wire.size;
        }
    }

    pub fn to_vec(&self) -> Vec<Received> {
        self.entries.iter().cloned().collect()
    }

    pub fn take(&mut self) -> Vec<Received> {
        self.bytes = 0;
        std::mem::take(&mut self.entries).into()
    }
}
