//! Douyin's envelope, and the older one that it replaces.

use super::codes::Refusal;
use crate::platform::{Node, Payload, Reply};
use crate::{Error, ErrorKind};

const SUCCESS: i64 = 10_000;

pub(super) fn open<'a>(reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
    let root = reply.json()?;
    let (code, log_id) = (root.text_of("code"), root.text_of("log_id"));
    // The older envelope's numbers mean other things, so it counts only where it stands alone.
    let older = code.is_empty().then(|| root.text_of("err_no").parse());
    let error = match (code.parse(), older) {
        (Ok(SUCCESS), _) | (_, Some(Ok(0_i64))) => {
            return Ok(Payload::new(root.get("data")).with_request_id(log_id));
        }
        (Ok(code), _) if is_its_own(code, root) => refusal(reply.endpoint().method(), code, root),
        // With no table for these, none is known to mean that the call did not run.
        (_, Some(Ok(number))) => Error::new(ErrorKind::Rejected, root.text_of("message"))
            .with_code(number.to_string())
            .with_outcome_unknown(),
        _ => return Err(reply.not_an_envelope()),
    };
    Err(error.with_request_id(log_id))
}

/// Many services answer with a `code`. Douyin's has five digits, and comes with more.
fn is_its_own(code: i64, root: Node<'_>) -> bool {
    (SUCCESS..100_000).contains(&code) || root.get("sub_code").or(root.get("log_id")).is_some()
}

fn refusal(method: &str, code: i64, root: Node<'_>) -> Error {
    // `msg` only names the class of the failure.
    let message = Some(root.text_of("sub_msg"))
        .filter(|message| !message.is_empty())
        .unwrap_or_else(|| root.text_of("msg"));
    let refusal = Refusal {
        method,
        code,
        sub_code: &root.text_of("sub_code"),
        message: &message,
    };
    // A batch is refused as a whole when some rows fail, and the others may have run.
    Error::from(refusal).with_payload(root.get("data").unwrap_or(Node::empty()))
}
