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
/// ```
#[derive(Clone, Debug)]
pub struct Reply(pub(super) Scripted);

#[derive(Clone, Debug)]
pub(crate) enum Scripted {
    Payload(Document),
    Error(Wording),
    Raw(Answer),
}

impl Reply {
    /// A success, in the platform's envelope. `json` is JSON text or a `serde_json::Value`; numbers
    /// in text keep their digits.
    ///
    /// For TOP, write lists as plain arrays: the sandbox wraps them, or writes XML, as the request
    /// asks. For Kuaishou, `null` leaves `data` out.
    pub fn payload(json: impl Display) -> Self {
        Self(Scripted::Payload(Document::parse(&json.to_string())))
    }

    /// A refusal, in the platform's envelope. On Zhangzhongyun the code is the HTTP status.
    pub fn error(code: impl Display, message: impl Into<String>) -> Self {
        Self(Scripted::Error(Wording::new(&code.to_string(), message)))
    }

    /// A refusal with the `sub_code` and `sub_msg` that TOP and Kuaishou can add.
    pub fn detailed_error(
        code: impl Display,
        message: impl Into<String>,
        sub_code: impl Into<String>,
        sub_message: impl Into<String>,
    ) -> Self {
        Self(Scripted::Error(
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
        Self(Scripted::Raw(Answer {
            status,
            headers: headers.collect(),
            body: body.into(),
        }))
    }
}
