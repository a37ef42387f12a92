//! The signature that Kuaishou expects.

use base64::Engine;
use hmac::Hmac;
use md5::{Digest, Md5};
use sha2::Sha256;

use crate::signature::{joined, keyed};
use crate::wire::Fields;

/// `None` if the request names no sign method that Kuaishou has.
pub(super) fn expected(fields: &Fields, secret: &str) -> Option<String> {
    const SIGNED: [&str; 7] = [
        "access_token",
        "appkey",
        "method",
        "param",
        "signMethod",
        "timestamp",
        "version",
    ];
    let pairs = SIGNED
        .into_iter()
        .filter_map(|name| Some((name, fields.get(name)?.as_str())));
    let text = format!("{}&signSecret={secret}", joined(pairs));
    match fields.get("signMethod")?.as_str() {
        "MD5" => Some(hex::encode(Md5::digest(text))),
        "HMAC_SHA256" => keyed::<Hmac<Sha256>>(secret, &text)
            .map(|digest| base64::engine::general_purpose::STANDARD.encode(digest)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_vector_is_reproduced() {
        crate::signature::vectors::reproduce("kuaishou", |fields, secret| {
            super::expected(fields, secret).unwrap()
        });
    }
}
