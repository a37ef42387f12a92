//! The signature that Zhangzhongyun expects.

use md5::{Digest, Md5};

use crate::signature::{filled, joined};
use crate::wire::Fields;

pub(super) fn expected(fields: &Fields, secret: &str) -> String {
    hex::encode(Md5::digest(format!("{secret}{}", joined(filled(fields)))))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_vector_is_reproduced() {
        crate::signature::vectors::reproduce("zhangzhongyun", super::expected);
    }
}
