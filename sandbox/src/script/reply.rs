//! A reply chosen by the test.

use std::fmt::Display;

use crate::answer::Answer;
use crate::document::Document;
use crate::refusal::Wording;

/// What to answer, for [`Calls::reply`](crate::Calls::reply).
///
/// ```
/// use kaifang_sandbox::Reply;
///
/// let found = Reply::payload(serde_json::json!({ "refunds": [{ "refund_id": 1 }] }));
/// let refused = Reply::error(11, "Insufficient isv permissions");
/// let portal = Reply::raw(200, [("content-type", "text/html")], "<html>Sign in</html>");
/// let misleading = Reply::error(7, "App Call Limited").status(504).after_running();
/// ```
#[derive(Clone, Debug)]
pub struct Reply {
    pub(crate) content: Content,
    pub(crate) status: Option<u16>,
    pub(crate) after_running: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Payload(Document),
    Error(Wording),
    Raw(Answer),
}

impl Reply {
    /// A success, in the platform's envelope. `json` is JSON text or a `serde_json::Value`; numbers
    /// in text keep their digits.
    ///
    /// Write lists as plain arrays: where the platform wraps them, or the request asks for XML, the
    /// sandbox does so. `null` gives a success with no payload.
    pub fn payload(json: impl Display) -> Self {
        Self::new(Content::Payload(Document::parse(&json.to_string())))
    }

    /// A refusal, in the platform's envelope. Where that has no codes, give the HTTP status.
    pub fn error(code: impl Display, message: impl Into<String>) -> Self {
        Self::new(Content::Error(Wording::new(&code.to_string(), message)))
    }

    /// A refusal with the `sub_code` and `sub_msg` that some platforms add.
    pub fn detailed_error(
        code: impl Display,
        message: impl Into<String>,
        sub_code: impl Into<String>,
        sub_message: impl Into<String>,
    ) -> Self {
        Self::new(Content::Error(
            Wording::new(&code.to_string(), message).sub(sub_code, sub_message),
        ))
    }

    /// Exactly this status, these headers and this body, with no envelope and no compression.
    /// Pass `[]` for no headers.
    pub fn raw<'a>(
        status: u16,
        headers: impl IntoIterator<Item = (&'a str, &'a str)>,
        body: impl Into<Vec<u8>>,
    ) -> Self {
        let headers = headers
            .into_iter()
            .map(|(name, value)| (name.into(), value.into()));
        Self::new(Content::Raw(Answer {
            status,
            headers: headers.collect(),
            body: body.into(),
        }))
    }

    /// Sends it under this HTTP status, in place of the one that goes with it.
    #[must_use]
    pub fn status(mut self, status: u16) -> Self {
        self.status = Some(status);
        self
    }

    /// Lets the method run first, and sends this in place of its answer, whatever that was.
    /// [`Received`](crate::Received) then tells what the method did, not what the caller was told.
    #[must_use]
    pub fn after_running(mut self) -> Self {
        self.after_running = true;
        self
    }

    fn new(content: Content) -> Self {
        Self {
            content,
            status: None,
            after_running: false,
        }
    }
}
