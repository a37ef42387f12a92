//! The digests that gateways sign with.

use hmac::{Hmac, KeyInit, Mac};
use md5::{Digest as _, Md5};
use sha1::Sha1;
use sha2::Sha256;

/// The value of `digest` in a platform's `sign(...)`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[doc(hidden)]
pub enum Digest {
    Md5,
    Sha1,
    Sha256,
    HmacMd5,
    HmacSha1,
    HmacSha256,
}

impl Digest {
    /// Whether it is an HMAC.
    pub const fn is_keyed(self) -> bool {
        matches!(self, Self::HmacMd5 | Self::HmacSha1 | Self::HmacSha256)
    }

    /// The digest of `text`. Only an HMAC uses `key`.
    pub fn of(self, key: &[u8], text: &[u8]) -> Vec<u8> {
        let mut hasher = Hasher::new(self, key);
        hasher.update(text);
        hasher.finish(<[u8]>::to_vec)
    }
}

/// A digest under way. Once keyed it is as good as the secret, so it has no `Debug`.
#[derive(Clone)]
pub(crate) enum Hasher {
    Md5(Md5),
    Sha1(Sha1),
    Sha256(Sha256),
    HmacMd5(Hmac<Md5>),
    HmacSha1(Hmac<Sha1>),
    HmacSha256(Hmac<Sha256>),
}

impl Hasher {
    pub(crate) fn new(digest: Digest, key: &[u8]) -> Self {
        let hasher = match digest {
            Digest::Md5 => Ok(Self::Md5(Md5::new())),
            Digest::Sha1 => Ok(Self::Sha1(Sha1::new())),
            Digest::Sha256 => Ok(Self::Sha256(Sha256::new())),
            Digest::HmacMd5 => Hmac::new_from_slice(key).map(Self::HmacMd5),
            Digest::HmacSha1 => Hmac::new_from_slice(key).map(Self::HmacSha1),
            Digest::HmacSha256 => Hmac::new_from_slice(key).map(Self::HmacSha256),
        };
        hasher.expect("HMAC takes a key of any length")
    }

    pub(crate) fn update(&mut self, text: &[u8]) {
        match self {
            Self::Md5(hasher) => hasher.update(text),
            Self::Sha1(hasher) => hasher.update(text),
            Self::Sha256(hasher) => hasher.update(text),
            Self::HmacMd5(mac) => mac.update(text),
            Self::HmacSha1(mac) => mac.update(text),
            Self::HmacSha256(mac) => mac.update(text),
        }
    }

    /// Lends the digest's bytes, of which there are at most 32, to `read`.
    pub(crate) fn finish<T>(self, read: impl FnOnce(&[u8]) -> T) -> T {
        match self {
            Self::Md5(hasher) => read(&hasher.finalize()),
            Self::Sha1(hasher) => read(&hasher.finalize()),
            Self::Sha256(hasher) => read(&hasher.finalize()),
            Self::HmacMd5(mac) => read(&mac.finalize().into_bytes()),
            Self::HmacSha1(mac) => read(&mac.finalize().into_bytes()),
            Self::HmacSha256(mac) => read(&mac.finalize().into_bytes()),
        }
    }
}
