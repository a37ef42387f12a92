//! The signature that Ymatou expects.

use md5::{Digest, Md5};

use crate::signature::{filled, joined};
use crate::wire::Fields;

pub(super) fn expected(fields: &Fields, secret: &str) -> String {
    hex::encode_upper(Md5::digest(format!(
        "{}&app_secret={secret}",
        joined(filled(fields))
    )))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_vector_is_reproduced() {
        crate::signature::vectors::reproduce("ymatou", super::expected);
    }
}
