//! The digest, and where the secret goes.

use std::fmt;

use hmac::{Hmac, KeyInit, Mac};
use md5::{Digest, Md5};
use sha2::Sha256;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Algorithm {
    Md5,
    HmacMd5,
    Sha256,
    HmacSha256,
}

impl Algorithm {
    pub fn digest(self, key: &[u8], text: &[u8]) -> Vec<u8> {
        fn keyed<M: KeyInit + Mac>(key: &[u8], text: &[u8]) -> Vec<u8> {
            let digest = |mac: M| mac.chain_update(text).finalize().into_bytes().to_vec();
            // HMAC takes a key of any length.
            M::new_from_slice(key).map(digest).unwrap_or_default()
        }
        match self {
            Self::Md5 => Md5::digest(text).to_vec(),
            Self::Sha256 => Sha256::digest(text).to_vec(),
            Self::HmacMd5 => keyed::<Hmac<Md5>>(key, text),
            Self::HmacSha256 => keyed::<Hmac<Sha256>>(key, text),
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Md5 => "MD5",
            Self::Sha256 => "SHA-256",
            Self::HmacMd5 => "HMAC-MD5 keyed with the secret",
            Self::HmacSha256 => "HMAC-SHA256 keyed with the secret",
        })
    }
}

/// Where the secret goes in the signed text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Nowhere,
    Before,
    After,
    BothEnds,
    FirstParam(&'static str),
    LastParam(&'static str),
    AmongParams(&'static str),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nowhere => f.write_str("outside the text"),
            Self::Before => f.write_str("before the text"),
            Self::After => f.write_str("after the text"),
            Self::BothEnds => f.write_str("at both ends of the text"),
            Self::FirstParam(name) => write!(f, "at the start, as `{name}`"),
            Self::LastParam(name) => write!(f, "at the end, as `{name}`"),
            Self::AmongParams(name) => write!(f, "among the parameters, as `{name}`"),
        }
    }
}
