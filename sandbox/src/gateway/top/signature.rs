//! The signature that TOP expects.

use hmac::Hmac;
use md5::{Digest, Md5};
use sha2::Sha256;

use crate::signature::{filled, keyed};
use crate::wire::Fields;

/// `None` if the request names no sign method that TOP has.
pub(super) fn expected(fields: &Fields, secret: &str) -> Option<String> {
    let text: String = filled(fields).flat_map(<[&str; 2]>::from).collect();
    let digest = match fields.get("sign_method")?.as_str() {
        "md5" => Md5::digest(format!("{secret}{text}{secret}")).to_vec(),
        "hmac" => keyed::<Hmac<Md5>>(secret, &text)?,
        "hmac-sha256" => keyed::<Hmac<Sha256>>(secret, &text)?,
        _ => return None,
    };
    Some(hex::encode_upper(digest))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_vector_is_reproduced() {
        crate::signature::vectors::reproduce("top", |fields, secret| {
            super::expected(fields, secret).unwrap()
        });
    }
}
