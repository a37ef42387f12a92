//! Holding secrets, and keeping them out of text that others wrote.

use std::fmt;
use std::sync::{Arc, OnceLock};

use secrecy::{ExposeSecret, SecretString};

use crate::digest::{Digest, Hasher};

/// What stands in for a secret in anything printed.
pub(crate) const MASK: &str = "***";

/// Anything shorter is no secret, and masking it would garble ordinary words.
const SHORTEST_MASKED: usize = 4;

/// A signing secret or a token: hidden from `Debug`, and wiped from memory when dropped.
#[derive(Clone)]
pub struct Secret {
    text: SecretString,
    /// Keying an HMAC takes as long as a short text's digest, so it is done once for all calls.
    keyed: OnceLock<Arc<(Digest, Hasher)>>,
}

impl Secret {
    /// Takes the text without the spaces and line breaks that come along with pasting.
    pub fn new(text: impl Into<String>) -> Self {
        let pasted = SecretString::from(text.into());
        Self {
            text: Self::trim(pasted.expose_secret()).into(),
            keyed: OnceLock::new(),
        }
    }

    /// Drops what pasting adds around a credential, the invisible kinds too. App keys need it as well.
    pub fn trim(pasted: &str) -> &str {
        pasted.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'))
    }

    /// The text itself, for signing and sending.
    pub fn expose(&self) -> &str {
        self.text.expose_secret()
    }

    /// An HMAC with this for its key.
    pub(crate) fn keyed(&self, digest: Digest) -> Hasher {
        let key = || Hasher::new(digest, self.expose().as_bytes());
        match &**self.keyed.get_or_init(|| Arc::new((digest, key()))) {
            (kept, hasher) if *kept == digest => hasher.clone(),
            _ => key(),
        }
    }

    /// Replaces the secret wherever it stands in `text`, however much of it is escaped.
    pub(crate) fn mask_in(&self, text: &mut String) {
        let secret = self.expose().as_bytes();
        if secret.len() < SHORTEST_MASKED {
            return;
        }
        let mut masked = String::new();
        let (mut copied, mut at) = (0, 0);
        while at + secret.len() <= text.len() {
            match spelled_length(&text.as_bytes()[at..], secret) {
                // Whole characters matched, so both ends are character boundaries.
                Some(length) => {
                    masked.push_str(&text[copied..at]);
                    masked.push_str(MASK);
                    at += length;
                    copied = at;
                }
                None => at += 1,
            }
        }
        if copied > 0 {
            masked.push_str(&text[copied..]);
            *text = masked;
        }
    }
}

impl<T: Into<String>> From<T> for Secret {
    fn from(text: T) -> Self {
        Self::new(text)
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(MASK)
    }
}

/// An extension of a request: the other forms in which it holds a secret, such as Base64.
#[derive(Clone)]
pub(crate) struct Concealed(pub Vec<Secret>);

/// How many bytes at the start of `text` spell `secret`, each as itself or as a URL, JSON or XML escapes it.
fn spelled_length(text: &[u8], secret: &[u8]) -> Option<usize> {
    let escaped = secret.iter().try_fold(0, |at, &byte| {
        let is_hex_of_it = |digits: [u8; 2]| {
            let mut decoded = [0];
            hex::decode_to_slice(digits, &mut decoded).is_ok() && decoded == [byte]
        };
        let entity: &[u8] = match byte {
            b'&' => b"&amp;",
            b'<' => b"&lt;",
            b'>' => b"&gt;",
            b'"' => b"&quot;",
            b'\'' => b"&apos;",
            _ => b"",
        };
        match *text.get(at..)? {
            [b'&', ..] if !entity.is_empty() && text[at..].starts_with(entity) => {
                Some(at + entity.len())
            }
            [b'%', high, low, ..] if is_hex_of_it([high, low]) => Some(at + 3),
            [b'\\', b'u', b'0', b'0', high, low, ..] if is_hex_of_it([high, low]) => Some(at + 6),
            [b'\\', escaped @ (b'"' | b'\\' | b'/'), ..] if escaped == byte => Some(at + 2),
            [b'+', ..] if byte == b' ' => Some(at + 1),
            [first, ..] if first == byte && byte.is_ascii() => Some(at + 1),
            _ => None,
        }
    });
    escaped.or_else(|| text.starts_with(secret).then_some(secret.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_secret_is_masked_however_it_was_encoded() {
        for (secret, text, masked) in [
            ("s3cret", "bad s3cret, s3cret!", "bad ***, ***!"),
            ("a+b/c=", "token=a%2Bb%2fc%3D&x", "token=***&x"),
            ("a+b/c=", "token=a%2Bb/c=", "token=***"),
            ("a/b\"c=", r#"{"t":"a\/b\"c\u003d"}"#, r#"{"t":"***"}"#),
            ("a&b<'", "<p>a&amp;b&lt;&apos;</p>", "<p>***</p>"),
            ("a b c", "a+b%20c", "***"),
            ("100%25", "is 100%25 or 100%2525", "is *** or ***"),
            ("密钥", "错：密钥，%E5%AF%86%E9%92%A5。", "错：***，***。"),
            ("s3cret", "s3cre", "s3cre"),
            ("s", "missing session", "missing session"),
        ] {
            let mut text = text.to_owned();
            Secret::new(secret).mask_in(&mut text);
            assert_eq!(text, masked);
        }
    }

    #[test]
    fn what_pasting_adds_is_trimmed() {
        assert_eq!(Secret::new("\u{feff} abc\u{3000}\r\n").expose(), "abc");
    }
}
