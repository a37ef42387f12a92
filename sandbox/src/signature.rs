//! The signature that each gateway expects.
//!
//! This shares no code with the client's signing, so that agreement between the two is evidence.

use base64::Engine;
use hmac::{Hmac, KeyInit, Mac};
use md5::{Digest, Md5};
use sha2::Sha256;

use crate::wire::Fields;

/// `None` if the request names no sign method that TOP has.
pub(crate) fn top(fields: &Fields, secret: &str) -> Option<String> {
    let text: String = filled(fields).flat_map(<[&str; 2]>::from).collect();
    let digest = match fields.get("sign_method")?.as_str() {
        "md5" => Md5::digest(format!("{secret}{text}{secret}")).to_vec(),
        "hmac" => keyed::<Hmac<Md5>>(secret, &text)?,
        "hmac-sha256" => keyed::<Hmac<Sha256>>(secret, &text)?,
        _ => return None,
    };
    Some(hex::encode_upper(digest))
}

/// `None` if the request names no sign method that Kuaishou has.
pub(crate) fn kuaishou(fields: &Fields, secret: &str) -> Option<String> {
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

pub(crate) fn zhangzhongyun(fields: &Fields, secret: &str) -> String {
    hex::encode(Md5::digest(format!("{secret}{}", joined(filled(fields)))))
}

pub(crate) fn ymatou(fields: &Fields, secret: &str) -> String {
    hex::encode_upper(Md5::digest(format!(
        "{}&app_secret={secret}",
        joined(filled(fields))
    )))
}

/// Every field with a value, but for the signature itself, in byte order.
fn filled(fields: &Fields) -> impl Iterator<Item = (&str, &str)> {
    fields
        .iter()
        .map(|(name, value)| (name.as_str(), value.as_str()))
        .filter(|(name, value)| *name != "sign" && !value.is_empty())
}

fn joined<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> String {
    let pairs: Vec<_> = pairs
        .map(|(name, value)| format!("{name}={value}"))
        .collect();
    pairs.join("&")
}

fn keyed<M: Mac + KeyInit>(secret: &str, text: &str) -> Option<Vec<u8>> {
    let mac = M::new_from_slice(secret.as_bytes()).ok()?;
    Some(mac.chain_update(text).finalize().into_bytes().to_vec())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(serde::Deserialize)]
    struct Vector {
        name: String,
        platform: String,
        secret: String,
        params: Fields,
        sign: String,
    }

    #[test]
    fn every_vector_is_reproduced() {
        let path = concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/../tests/cases/signatures.json"
        );
        let vectors: Vec<Vector> = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        assert!(!vectors.is_empty());
        for Vector {
            name,
            platform,
            secret,
            params,
            sign,
        } in vectors
        {
            let found = match platform.as_str() {
                "top" => top(&params, &secret).unwrap(),
                "kuaishou" => kuaishou(&params, &secret).unwrap(),
                "zhangzhongyun" => zhangzhongyun(&params, &secret),
                "ymatou" => ymatou(&params, &secret),
                other => panic!("unknown platform {other}"),
            };
            assert_eq!(found, sign, "{platform}: {name}");
        }
    }
}
