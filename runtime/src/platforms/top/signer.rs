//! TOP's three signatures.

use std::fmt;

use hmac::{Hmac, KeyInit, Mac};
use md5::{Digest, Md5};
use sha2::Sha256;

use super::super::digest::Hex;
use super::SignMethod;
use crate::platform::Secret;

/// A sign method, with HMAC keyed once for all calls.
#[derive(Clone)]
pub(in crate::platforms) enum Signer {
    Md5,
    Hmac(Hmac<Md5>),
    HmacSha256(Hmac<Sha256>),
}

impl Signer {
    pub(in crate::platforms) fn new(method: SignMethod, secret: &Secret) -> Self {
        let key = secret.expose().as_bytes();
        let keyed = match method {
            SignMethod::Md5 => Ok(Self::Md5),
            SignMethod::Hmac => Hmac::new_from_slice(key).map(Self::Hmac),
            SignMethod::HmacSha256 => Hmac::new_from_slice(key).map(Self::HmacSha256),
        };
        keyed.expect("HMAC takes a key of any length")
    }

    pub(in crate::platforms) fn name(&self) -> &'static str {
        match self {
            Self::Md5 => "md5",
            Self::Hmac(_) => "hmac",
            Self::HmacSha256(_) => "hmac-sha256",
        }
    }

    /// Signs names and values, already sorted, run together with nothing between them.
    /// An empty value is not signed.
    pub(in crate::platforms) fn sign<'a>(
        &self,
        secret: &Secret,
        pairs: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Hex {
        let mut text = String::with_capacity(512);
        for (name, value) in pairs.filter(|(_, value)| !value.is_empty()) {
            text.push_str(name);
            text.push_str(value);
        }
        match self {
            Self::Md5 => {
                let md5 = Md5::new_with_prefix(secret.expose()).chain_update(text);
                Hex::upper(&md5.chain_update(secret.expose()).finalize())
            }
            Self::Hmac(mac) => Hex::upper(&mac.clone().chain_update(text).finalize().into_bytes()),
            Self::HmacSha256(mac) => {
                Hex::upper(&mac.clone().chain_update(text).finalize().into_bytes())
            }
        }
    }
}

/// A keyed HMAC is as good as the secret.
impl fmt::Debug for Signer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
