//! The signature that Pinduoduo expects.

use md5::{Digest, Md5};

use crate::wire::Fields;

/// All that was sent is signed, so an empty value counts as its bare name.
pub(super) fn expected(fields: &Fields, secret: &str) -> String {
    let signed = fields.iter().filter(|(name, _)| *name != "sign");
    let text: String = signed.flat_map(|(name, value)| [&**name, value]).collect();
    hex::encode_upper(Md5::digest(format!("{secret}{text}{secret}")))
}

#[cfg(test)]
mod tests {
    use crate::wire::Fields;

    #[derive(serde::Deserialize)]
    struct Cases {
        signatures: Vec<Vector>,
    }

    #[derive(serde::Deserialize)]
    struct Vector {
        name: String,
        secret: String,
        params: Fields,
        sign: String,
    }

    #[test]
    fn every_vector_is_reproduced() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/cases/pinduoduo.json");
        let cases: Cases = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        assert_eq!(cases.signatures.len(), 16);
        for vector in cases.signatures {
            let sign = super::expected(&vector.params, &vector.secret);
            assert_eq!(sign, vector.sign, "{}", vector.name);
        }
    }
}
