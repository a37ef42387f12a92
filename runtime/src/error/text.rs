//! What an error prints, and what it must not.

use std::fmt;

use super::{Error, ErrorKind, Outcome};
use crate::secret::Secret;

/// The most characters kept of any text that a gateway wrote. The raw reply has the rest.
const LONGEST_TEXT: usize = 2_000;

impl Error {
    /// Takes secrets out of all that can be printed, since gateways echo parameters.
    pub(crate) fn masking<'a>(mut self, secrets: impl IntoIterator<Item = &'a Secret>) -> Self {
        let details = &mut *self.0;
        let mut texts = [
            Some(&mut details.message),
            details.code.as_mut(),
            details.sub_code.as_mut(),
            details.request_id.as_mut(),
        ];
        let source = details.source.as_deref();
        let printed = source
            .map(|source| format!("{source:?} {}", describe(source)))
            .unwrap_or_default();
        let mut masked = printed.clone();
        // A method's own failure is often its whole payload, which callers log as the reason.
        let raw_reply = (details.raw_reply.as_deref()).filter(|_| details.payload.is_some());
        let mut raw_reply = raw_reply.map(|body| String::from_utf8_lossy(body).into_owned());
        for secret in secrets {
            secret.mask_in(&mut masked);
            let payload = details.payload.iter_mut().map(|kept| &mut kept.source);
            payload
                .chain(&mut raw_reply)
                .for_each(|text| secret.mask_in(text));
            for text in texts.iter_mut().flatten() {
                secret.mask_in(text);
            }
        }
        if let Some(body) = raw_reply {
            details.raw_reply = Some(body.into());
        }
        // Cutting comes last, so that it cannot leave half a secret unmasked.
        for text in texts.into_iter().flatten() {
            if let Some((end, _)) = text.char_indices().nth(LONGEST_TEXT) {
                text.replace_range(end.., "…");
            }
        }
        // A source cannot be edited, so one that shows a secret has to go.
        if masked != printed {
            details.source = None;
        }
        self
    }
}

/// An error and its causes on one line.
pub(crate) fn describe(error: &(dyn std::error::Error + 'static)) -> String {
    let mut causes: Vec<_> = std::iter::successors(Some(error), |error| error.source())
        .map(ToString::to_string)
        .collect();
    causes.dedup();
    causes.join(": ")
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let details = &*self.0;
        if let Some(method) = &details.method {
            write!(f, "{}: ", OneLine(method))?;
        }
        f.write_str(details.kind.cause())?;
        if !details.message.is_empty() {
            write!(f, ": {}", OneLine(&details.message))?;
        }

        let mut labelled = [
            ("code", self.code()),
            ("sub-code", self.sub_code()),
            ("request id", self.request_id()),
        ]
        .into_iter()
        .filter_map(|(label, value)| Some((label, OneLine(value?))));
        if let Some((label, value)) = labelled.next() {
            write!(f, " ({label} {value}")?;
            labelled.try_for_each(|(label, value)| write!(f, ", {label} {value}"))?;
            f.write_str(")")?;
        }

        if details.outcome == Outcome::Unknown {
            f.write_str("; it may have taken effect, so check before sending it again")
        } else if details.needs_consent {
            f.write_str("; the seller must consent again")
        } else if let Some(wait) = details.retry_after {
            write!(f, "; try again in {} s", wait.as_millis().div_ceil(1_000))
        } else if let (ErrorKind::Permission, Some(scope)) = (details.kind, details.scope) {
            write!(
                f,
                "; the app and the seller's consent need the scope `{scope}`"
            )
        } else if let Some(advice) = details.kind.advice() {
            write!(f, "; {advice}")
        } else {
            Ok(())
        }
    }
}

/// Text from outside, kept from forging log lines or steering a terminal.
struct OneLine<'a>(&'a str);

impl fmt::Display for OneLine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.replace(char::is_control, " "))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind())
            .field("method", &self.0.method)
            .field("message", &self.message())
            .field("code", &self.code())
            .field("sub_code", &self.sub_code())
            .field("request_id", &self.request_id())
            .field("retry_after", &self.retry_after())
            .field("outcome_unknown", &self.outcome_unknown())
            .field("needs_consent", &self.needs_consent())
            .finish_non_exhaustive()
    }
}
