//! The pieces that the gateways' signature checks are made of.
//!
//! This shares no code with the client's signing, so that agreement between the two is evidence.

use hmac::{KeyInit, Mac};

use crate::wire::Fields;

/// Every field with a value, but for the signature itself, in byte order.
pub(crate) fn filled(fields: &Fields) -> impl Iterator<Item = (&str, &str)> {
    fields
        .iter()
        .map(|(name, value)| (name.as_str(), value.as_str()))
        .filter(|(name, value)| *name != "sign" && !value.is_empty())
}

/// `a=1&b=2`, with nothing escaped.
pub(crate) fn joined<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> String {
    let pairs: Vec<_> = pairs
        .map(|(name, value)| format!("{name}={value}"))
        .collect();
    pairs.join("&")
}

pub(crate) fn keyed<M: Mac + KeyInit>(secret: &str, text: &str) -> Option<Vec<u8>> {
    let mac = M::new_from_slice(secret.as_bytes()).ok()?;
    Some(mac.chain_update(text).finalize().into_bytes().to_vec())
}

#[cfg(test)]
pub(crate) mod vectors {
    use crate::wire::Fields;

    #[derive(serde::Deserialize)]
    struct Vector {
        name: String,
        platform: String,
        secret: String,
        params: Fields,
        sign: String,
    }

    pub fn reproduce(platform: &str, sign: impl Fn(&Fields, &str) -> String) {
        let path = concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/../tests/cases/signatures.json"
        );
        let mut vectors: Vec<Vector> =
            serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        vectors.retain(|vector| vector.platform == platform);
        assert!(!vectors.is_empty());
        for vector in vectors {
            assert_eq!(
                sign(&vector.params, &vector.secret),
                vector.sign,
                "{}",
                vector.name
            );
        }
    }
}
