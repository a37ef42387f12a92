//! What Kuaishou's refusals mean. Many have no code of their own, or share one.

use std::borrow::Cow;

use crate::ErrorKind;

const FAILED: &[i64] = &[805_000, 806_000, 100_200_500];

/// 28 and 803000 also come with a missing scope or a bad signature.
const TOKEN: &[i64] = &[24, 28, 803_000, 100_200_102, 100_200_108];

pub(super) fn is_failure(code: i64) -> bool {
    FAILED.contains(&code)
}

pub(super) struct Refusal {
    /// `result` and `code`, either of which may be the one that tells.
    codes: [i64; 2],
    /// In lower case.
    texts: Vec<String>,
}

impl Refusal {
    pub(super) fn new(codes: [i64; 2], texts: &[Cow<'_, str>]) -> Self {
        let texts = texts.iter().map(|text| text.trim().to_lowercase());
        Self {
            codes,
            texts: texts.collect(),
        }
    }

    pub(super) fn kind(&self, clock_is_wrong: bool) -> ErrorKind {
        if self.has(FAILED) {
            ErrorKind::Unavailable
        } else if self.is_revocation() {
            ErrorKind::Token
        } else if self.mentions(&["验签失败", "签名校验失败"]) {
            ErrorKind::Signature
        } else if self.mentions(&["无scope权限", "无scope的权限"]) {
            ErrorKind::Permission
        } else if self.has(&[1017]) || self.mentions(&["exceed quota limit"]) {
            ErrorKind::QuotaExhausted
        } else if self.has(&[1016, 802_000]) || self.says("exceed qps limit") {
            ErrorKind::RateLimited
        } else if self.has(TOKEN) || self.says("token过期") {
            ErrorKind::Token
        } else if self.has(&[27]) {
            ErrorKind::Signature
        } else if self.has(&[22, 100_200_106]) {
            ErrorKind::Permission
        } else if self.has(&[100_200_101]) {
            ErrorKind::Credentials
        } else if clock_is_wrong && !self.has(&[21]) && self.names("timestamp") {
            // No code or text is published for this, and the word alone is in business rules too.
            ErrorKind::Clock
        } else if self.has(&[804_000, 100_200_105]) {
            ErrorKind::InvalidRequest
        } else {
            ErrorKind::Rejected
        }
    }

    /// A code alone does not end a grant: a refresh is tried first.
    pub(super) fn is_revocation(&self) -> bool {
        let under_a_tokens_code =
            self.has(TOKEN) && self.mentions(&["revoked", "refreshtoken.discarded"]);
        !self.has(FAILED) && (under_a_tokens_code || self.says("authorization_revoked"))
    }

    fn has(&self, codes: &[i64]) -> bool {
        self.codes.iter().any(|code| codes.contains(code))
    }

    /// For words that have a write sent again. Further into a text they may be a seller's, or those
    /// of a service that was called when the work was half done.
    fn says(&self, opening: &str) -> bool {
        self.texts.iter().any(|text| text.starts_with(opening))
    }

    fn mentions(&self, phrases: &[&str]) -> bool {
        let is_in = |text: &String| phrases.iter().any(|phrase| text.contains(phrase));
        self.texts.iter().any(is_in)
    }

    fn names(&self, parameter: &str) -> bool {
        let is_gap = |character: char| !character.is_ascii_alphanumeric() && character != '_';
        let mut words = self.texts.iter().flat_map(|text| text.split(is_gap));
        words.any(|word| word == parameter)
    }
}
