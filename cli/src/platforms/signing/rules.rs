//! How a platform says what its gateway checks.

use anyhow::Result;

use super::{Algorithm, Clock, Place, Sent, Spelling};

#[derive(Debug)]
pub struct Signing {
    /// The parameter that names the algorithm, and the words for each. Without one, it is MD5.
    pub algorithms: Option<(&'static str, &'static [(&'static str, Algorithm)])>,
    /// Takes from a request's body what is signed.
    pub read_body: fn(&mut Sent, &str) -> Result<()>,
    /// The only names that are signed, where not all are.
    pub only: Option<&'static [&'static str]>,
    pub signs_empty: bool,
    /// `a=1&b=2` and not `a1b2`.
    pub delimited: bool,
    pub place: fn(Algorithm) -> Place,
    pub spelling: fn(Algorithm) -> Spelling,
    /// The forms in which `timestamp` is accepted, the proper one first. None if it is not sent.
    pub clocks: &'static [Clock],
    /// Follows the variable's name where the secret is to blame.
    pub secret_hint: &'static str,
}

impl Signing {
    /// The commonest way: the MD5 of `SECRETa1b2SECRET` in upper-case hex, with no timestamp.
    pub const USUAL: Self = Self {
        algorithms: None,
        read_body: Sent::read_fields,
        only: None,
        signs_empty: false,
        delimited: false,
        place: |algorithm| match algorithm {
            Algorithm::Md5 | Algorithm::Sha256 => Place::BothEnds,
            Algorithm::HmacMd5 | Algorithm::HmacSha256 => Place::Nowhere,
        },
        spelling: |_| Spelling::UpperHex,
        clocks: &[],
        secret_hint: "",
    };
}
