//! JD's wrappers.

use super::{Jd, oauth};
use crate::platform::{Declared, Node, Payload, Reply};
use crate::{Error, ErrorKind};

const FAILURE: &str = "error_response";

pub(super) fn open<'a>(reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
    let root = reply.json()?;
    if oauth::is_exchange(reply.endpoint()) {
        return oauth::open(reply, root);
    }
    if let Some(failure) = root.get(FAILURE).filter(|failure| failure.is_object()) {
        return Err(refusal(failure));
    }
    let Some((_, wrapper)) = root.entries().find(|(name, node)| is_wrapper(name, *node)) else {
        // Many a proxy has a `code` too, but not beside this name.
        let is_bare_failure = root.get("code").and(root.get("errorMessage")).is_some();
        return Err(if is_bare_failure {
            refusal(root)
        } else {
            reply.not_an_envelope()
        });
    };
    match &*wrapper.text_of("code") {
        "" | "0" => Ok(Payload::new(Some(wrapper))),
        // This is the method's own code, which the gateway's table does not explain.
        code => {
            let error = Error::new(ErrorKind::Rejected, wrapper.text_of("error_description"));
            Err(error.with_code(code).with_outcome_unknown())
        }
    }
}

/// JD spells it `_responce`.
fn is_wrapper(name: &str, content: Node<'_>) -> bool {
    let is_named_so = name.ends_with("_responce") || name.ends_with("_response");
    is_named_so && name != FAILURE && (content.is_object() || content.is_null())
}

fn refusal(failure: Node<'_>) -> Error {
    let mut parts = Vec::from(["zh_desc", "en_desc", "errorMessage"].map(|it| failure.text_of(it)));
    parts.retain(|part| !part.is_empty());
    Jd::DECLARATION.error(&failure.text_of("code"), &parts.join(": "))
}
