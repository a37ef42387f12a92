//! Douyin's two digests, which sign requests and pushed messages alike.

use std::fmt;

use hmac::digest::CtOutput;
use hmac::{Hmac, KeyInit, Mac};
use md5::{Digest, Md5};
use sha2::Sha256;

use super::SignMethod;
use crate::platform::Secret;

/// The app's secret, with HMAC keyed once for all calls.
#[derive(Clone)]
pub(super) struct Signer {
    secret: Secret,
    mac: Hmac<Sha256>,
}

impl Signer {
    pub(super) fn new(secret: Secret) -> Self {
        let mac = Hmac::new_from_slice(secret.expose().as_bytes());
        Self {
            mac: mac.expect("HMAC takes a key of any length"),
            secret,
        }
    }

    pub(super) fn secret(&self) -> &Secret {
        &self.secret
    }

    /// Signs names and values, already sorted. The secret stands at both ends under HMAC too.
    pub(super) fn sign(&self, method: SignMethod, pairs: &[(&str, &str)]) -> String {
        let secret = self.secret.expose();
        let pairs = pairs.iter().flat_map(|&(name, value)| [name, value]);
        let text = [secret].into_iter().chain(pairs).chain([secret]);
        let text = text.map(str::as_bytes);
        match method {
            SignMethod::Md5 => hex::encode(md5(text).as_bytes()),
            SignMethod::HmacSha256 => hex::encode(self.hmac(text).as_bytes()),
        }
    }

    /// Whether `signature` is the digest of a push. Its length says which digest it is.
    ///
    /// `CtOutput` compares in constant time, so a forger learns nothing from how soon this answers.
    pub(super) fn verifies(&self, app_key: &str, body: &[u8], signature: &[u8]) -> bool {
        let text = [app_key.as_bytes(), body, self.secret.expose().as_bytes()];
        let (mut short, mut long) = ([0; 16], [0; 32]);
        if hex::decode_to_slice(signature, &mut short).is_ok() {
            md5(text) == CtOutput::new(short.into())
        } else {
            hex::decode_to_slice(signature, &mut long).is_ok()
                && self.hmac(text) == CtOutput::new(long.into())
        }
    }

    fn hmac<'a>(&self, text: impl IntoIterator<Item = &'a [u8]>) -> CtOutput<Hmac<Sha256>> {
        let mac = self.mac.clone();
        text.into_iter().fold(mac, Mac::chain_update).finalize()
    }
}

fn md5<'a>(text: impl IntoIterator<Item = &'a [u8]>) -> CtOutput<Md5> {
    let md5 = text.into_iter().fold(Md5::new(), Digest::chain_update);
    CtOutput::new(md5.finalize())
}

/// A keyed HMAC is as good as the secret.
impl fmt::Debug for Signer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Signer").finish_non_exhaustive()
    }
}
