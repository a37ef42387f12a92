//! What Douyin's codes mean. One code covers several kinds, so the sub-code decides first.

use crate::platform::speaks_of_a_fault;
use crate::{Error, ErrorKind};

/// A failure, as the envelope reports it.
pub(super) struct Refusal<'a> {
    pub(super) method: &'a str,
    pub(super) code: i64,
    pub(super) sub_code: &'a str,
    pub(super) message: &'a str,
}

enum Meaning {
    Kind(ErrorKind),
    /// No refresh can help: the seller has to consent again.
    GrantEnded,
    /// Refused, with nothing to say that none of it ran.
    InDoubt,
}

impl Refusal<'_> {
    fn meaning(&self) -> Meaning {
        match self.code {
            // Partly failed: whatever stopped the rest, the part that ran must not run again.
            10_001 => Meaning::InDoubt,
            _ => self.by_sub_code().unwrap_or_else(|| self.by_code()),
        }
    }

    fn by_sub_code(&self) -> Option<Meaning> {
        Some(Meaning::Kind(match self.sub_code {
            "dop.authorization-no-existed"
            | "dop.authorization-closed"
            | "isv.access-token-invalid" => return Some(Meaning::GrantEnded),
            "isv.access-token-expired"
            | "isv.access-token-no-existed"
            | "isv.access-token-missing" => ErrorKind::Token,
            "isv.signature-invalid" | "isv.signature-missing" => ErrorKind::Signature,
            "isv.timestamp-invalid" => ErrorKind::Clock,
            "isv.app-id-invalid" | "isv.app-id-expired" | "isv.app-id-missing"
            | "dop.app-forbidden" => ErrorKind::Credentials,
            "isv.authorization-type-invalid" => ErrorKind::Permission,
            "isv.traffic-limited" => ErrorKind::RateLimited,
            "isv.env-suspected" | "isv.idempotent-id-existed" => ErrorKind::Rejected,
            _ => match self.sub_code.split_once(':').unwrap_or((self.sub_code, "")) {
                ("dop.service-error" | "isp.service-error" | "dop.unknown-error", _) => {
                    ErrorKind::Unavailable
                }
                ("dop.token-generate-failed", reason) => return by_token_reason(reason),
                // The number means something only for the method that it came from.
                ("isv.business-failed", number) if self.method.starts_with("token.") => {
                    return by_token_number(number);
                }
                _ => return None,
            },
        }))
    }

    fn by_code(&self) -> Meaning {
        let is_a_fault = || {
            self.sub_code.starts_with("isp.")
                || speaks_of_a_fault(self.message)
                || self.message.contains("稍后")
        };
        Meaning::Kind(match self.code {
            30_001 | 30_002 => ErrorKind::Permission,
            40_001..=40_004 | 70_000 => ErrorKind::InvalidRequest,
            60_000 => ErrorKind::RateLimited,
            20_000 | 20_001 => ErrorKind::Unavailable,
            // Many faults are filed as business failures, under numbers that differ by method.
            50_002 if is_a_fault() => ErrorKind::Unavailable,
            50_002 | 80_000 => ErrorKind::Rejected,
            // A code that is not listed may be a failure of Douyin's own.
            _ => return Meaning::InDoubt,
        })
    }
}

fn by_token_number(number: &str) -> Option<Meaning> {
    Some(Meaning::Kind(match number {
        "31005" | "31006" | "31008" | "31009" | "31020" => return Some(Meaning::GrantEnded),
        "31003" | "31007" | "31021" => ErrorKind::InvalidRequest,
        "31011" => ErrorKind::Credentials,
        "7" | "31012" => ErrorKind::Unavailable,
        _ => return None,
    }))
}

/// The token calls' older table.
fn by_token_reason(reason: &str) -> Option<Meaning> {
    Some(Meaning::Kind(match reason {
        "token-expired" | "token-invalid" | "no-authorization" => return Some(Meaning::GrantEnded),
        "code-invalid" | "code-expired" | "grant-type-invalid" => ErrorKind::InvalidRequest,
        _ if reason.starts_with("app-") => ErrorKind::Credentials,
        _ => return None,
    }))
}

impl From<Refusal<'_>> for Error {
    fn from(refusal: Refusal<'_>) -> Self {
        let of_kind = |kind| {
            Self::new(kind, refusal.message)
                .with_code(refusal.code.to_string())
                .with_sub_code(refusal.sub_code)
        };
        match refusal.meaning() {
            Meaning::Kind(kind) => of_kind(kind),
            Meaning::GrantEnded => of_kind(ErrorKind::Token).with_consent_needed(),
            Meaning::InDoubt => of_kind(ErrorKind::Rejected).with_outcome_unknown(),
        }
    }
}
