//! From a gateway's answer to a payload or an error.

use std::borrow::Cow;
use std::fmt;
use std::sync::OnceLock;
use std::time::Duration;

use http::header::RETRY_AFTER;
use http::{HeaderMap, StatusCode};

use super::{DecodeError, Node, Platform};
use crate::decode::{Document, looks_like_xml};
use crate::success::{self, Sent, speaks_of_a_fault};
use crate::value::Dialect;
use crate::{Endpoint, Error, ErrorKind, Timestamp};

/// Gateways allow minutes, so a clock that is closer than this is not why a call was refused.
const CLOCK_SLACK_MILLIS: u64 = 60_000;

/// Takes a payload into the caller's type, so that nothing before it need be generic.
pub(crate) type Sink<'a> = &'a mut (dyn FnMut(Node<'_>) -> Result<(), Error> + Send);

/// What a gateway answered, as handed to [`Platform::open`].
pub struct Reply<'a> {
    endpoint: &'a Endpoint,
    status: StatusCode,
    headers: &'a HeaderMap,
    /// When it came, by the clock that the request was signed with.
    came_at: Timestamp,
    is_xml: bool,
    document: &'a Result<Document<'a>, DecodeError>,
    /// A second document, which the first holds in a string.
    inner: &'a OnceLock<Result<Document<'a>, DecodeError>>,
}

impl<'a> Reply<'a> {
    /// The method that was called.
    pub fn endpoint(&self) -> &'a Endpoint {
        self.endpoint
    }

    /// The HTTP status.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// The HTTP headers.
    pub fn headers(&self) -> &'a HeaderMap {
        self.headers
    }

    /// Whether the `Date` header is over a minute from the clock that the request was signed with.
    ///
    /// A refusal with no code of its own for the clock is a [`Clock`](ErrorKind::Clock) error only
    /// if this holds too: a business rule can speak of a timestamp, and such errors are sent again.
    pub fn shows_a_wrong_clock(&self) -> bool {
        crate::clock::date(self.headers).is_some_and(|date| {
            let gateway = Timestamp::from(date).unix_millis();
            gateway.abs_diff(self.came_at.unix_millis()) > CLOCK_SLACK_MILLIS
        })
    }

    /// Whether the body starts as XML does, whatever its headers say.
    pub fn is_xml(&self) -> bool {
        self.is_xml
    }

    /// The body, if it is a JSON object.
    pub fn json(&self) -> Result<Node<'a>, Error> {
        if self.is_xml {
            return Err(self.not_an_envelope());
        }
        self.json_or_xml()
    }

    /// The body, if it is a JSON object or XML, which reads as an object that holds the root element.
    pub fn json_or_xml(&self) -> Result<Node<'a>, Error> {
        match self.document {
            Ok(document) if document.root().is_object() => Ok(document.root()),
            Ok(_) => Err(self.not_an_envelope()),
            Err(error) => Err(error.clone().into()),
        }
    }

    /// The object that `node` is, or holds as JSON in a string. A reply has room for one such string.
    pub(super) fn json_in(&self, node: Node<'a>, dialect: Dialect) -> Result<Node<'a>, Error> {
        let Some(Cow::Borrowed(text)) = node.text() else {
            return Ok(node);
        };
        let scan = || Document::json(text.as_bytes()).map(|inner| inner.in_dialect(dialect));
        match self.inner.get_or_init(scan) {
            Ok(inner) => Ok(inner.root()),
            Err(error) => Err(error.clone().into()),
        }
    }

    /// The error for a body that this platform's gateway would not send.
    pub fn not_an_envelope(&self) -> Error {
        let format = if self.is_xml { "XML or HTML" } else { "JSON" };
        Error::new(
            ErrorKind::Decode,
            format!(
                "this {format} is not the platform's envelope; check the gateway's address and any proxy"
            ),
        )
    }

    /// Parses `body`, has the platform open it, and hands the payload to `sink`. Returns the request id.
    pub(crate) fn read(
        platform: &dyn Platform,
        sent @ (endpoint, _): Sent<'_>,
        (status, headers, body): (StatusCode, &HeaderMap, &[u8]),
        came_at: Timestamp,
        sink: Sink<'_>,
    ) -> Result<Option<String>, Error> {
        let is_xml = looks_like_xml(body);
        let document = Document::scan(body);
        let document = document.map(|document| document.in_dialect(platform.encoding().dialect));
        let inner = OnceLock::new();
        let reply = Reply {
            endpoint,
            status,
            headers,
            came_at,
            is_xml,
            document: &document,
            inner: &inner,
        };
        let error = match platform.open(&reply) {
            Ok(Payload {
                content,
                request_id,
            }) if status.is_success() => {
                let read = success::check(content, sent, platform.flags()).and_then(|rearranged| {
                    sink(
                        rearranged
                            .as_ref()
                            .map_or(content, |reply| reply.node(content.place())),
                    )
                });
                match read {
                    Ok(()) => return Ok(request_id),
                    Err(error) => error.with_request_id(request_id.unwrap_or_default()),
                }
            }
            Err(error) if status.is_success() || error.kind() != ErrorKind::Decode => {
                Self::refusal(error, sent)
            }
            Ok(_) | Err(_) => reply.failure_by_status(),
        };
        Err(reply.complete(error))
    }

    /// Adds to an envelope's refusal what its words and its rows say of whether anything ran.
    fn refusal(mut error: Error, sent: Sent<'_>) -> Error {
        if error.kind() == ErrorKind::Rejected && speaks_of_a_fault(error.message()) {
            error = error.with_outcome_unknown();
        }
        success::add_rows(error, sent)
    }

    /// For an answer from something before the gateway, such as a proxy. It cannot speak for the
    /// gateway, which may have been asked all the same.
    fn failure_by_status(&self) -> Error {
        let kind = match self.status {
            StatusCode::TOO_MANY_REQUESTS => ErrorKind::RateLimited,
            _ => ErrorKind::Rejected,
        };
        Error::new(kind, format!("HTTP {}", self.status))
            .with_code(self.status.as_str())
            .with_outcome_unknown()
    }

    /// Adds what HTTP says, on any platform, of a failure and of whether the request ran.
    fn complete(&self, mut error: Error) -> Error {
        if self.status.is_redirection() {
            let message = format!("HTTP {}; redirects are not followed", self.status);
            let redirect = Error::new(ErrorKind::Rejected, message).with_code(self.status.as_str());
            return redirect.with_outcome_unknown();
        }
        // Whatever the body says, something broke or gave up waiting. 499 is nginx's word for that.
        if matches!(self.status.as_u16(), 408 | 499..) {
            error = error.into_unavailable();
        }
        if let (None, Some(wait)) = (error.retry_after(), self.stated_wait()) {
            error = error.with_retry_after(wait);
        }
        match error.kind() {
            ErrorKind::Unavailable | ErrorKind::Decode => error.with_outcome_unknown(),
            _ => error,
        }
    }

    fn stated_wait(&self) -> Option<Duration> {
        let text = self.headers.get(RETRY_AFTER)?.to_str().ok()?;
        text.parse().map(Duration::from_secs).ok().or_else(|| {
            let until = httpdate::parse_http_date(text).ok()?;
            until.duration_since(crate::clock::date(self.headers)?).ok()
        })
    }
}

/// Shows no body, which may echo a token.
impl fmt::Debug for Reply<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reply")
            .field("status", &self.status)
            .finish_non_exhaustive()
    }
}

/// The part of a successful reply that is read into the request's response type.
pub struct Payload<'a> {
    content: Node<'a>,
    request_id: Option<String>,
}

impl<'a> Payload<'a> {
    /// A payload that may be absent or `null`, and then reads as `()` or a struct of optional fields.
    pub fn new(content: Option<Node<'a>>) -> Self {
        Self {
            content: content
                .filter(|node| !node.is_null())
                .unwrap_or(Node::empty()),
            request_id: None,
        }
    }

    /// Adds the id under which the platform logged the request.
    #[must_use]
    pub fn with_request_id(mut self, request_id: impl Into<String>) -> Self {
        self.request_id = Some(request_id.into()).filter(|id| !id.is_empty());
        self
    }
}

impl fmt::Debug for Payload<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Payload").finish_non_exhaustive()
    }
}
