//! The signature that JD expects.

use md5::{Digest, Md5};

use crate::signature::filled;
use crate::wire::Fields;

pub(super) fn expected(fields: &Fields, secret: &str) -> String {
    let text: String = filled(fields).flat_map(<[&str; 2]>::from).collect();
    hex::encode_upper(Md5::digest(format!("{secret}{text}{secret}")))
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    #[test]
    fn every_vector_is_reproduced() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/cases/jd.json");
        let cases: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        let vectors = cases["signatures"].as_array().unwrap();
        assert_eq!(vectors.len(), 8);
        for vector in vectors {
            let fields = serde_json::from_value(vector["params"].clone()).unwrap();
            let sign = super::expected(&fields, vector["secret"].as_str().unwrap());
            assert_eq!(sign, vector["sign"], "{}", vector["name"]);
        }
    }
}
