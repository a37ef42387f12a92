//! What a platform's declaration says of signing, in the terms in which it can be done wrongly.

use std::fmt;

use kaifang::platform::{
    Declaration,
    declared::{Digest, Output, Piece, SignMethod, Slot},
};

#[derive(Debug, Clone, Copy)]
pub struct Rules(pub &'static Declaration);

impl Rules {
    /// None, if the platform signs nothing.
    pub fn methods(self) -> &'static [SignMethod] {
        self.0
            .signing
            .as_ref()
            .map_or(&[], |signing| signing.methods)
    }

    /// The name of the system parameter that is this placeholder.
    pub fn name_of(self, slot: Slot) -> Option<&'static str> {
        let mut params = self.0.params.iter();
        let param = params.find(|param| matches!(param.value, [only] if only.slot == slot))?;
        Some(param.name)
    }

    pub fn signs(self, slot: Slot) -> bool {
        let mut pieces = self.methods().iter().flat_map(|method| method.text);
        pieces.any(|piece| piece.slot == slot)
    }

    /// The system parameters that are among the signed pairs.
    pub fn signed_names(self) -> Vec<&'static str> {
        let signed = self.0.params.iter().filter(|param| param.is_signed);
        signed.map(|param| param.name).collect()
    }

    pub fn signs_empty(self) -> bool {
        self.0
            .signing
            .as_ref()
            .is_some_and(|signing| signing.signs_empty)
    }

    /// `a=1&b=2` and not `a1b2`.
    pub fn is_delimited(self) -> bool {
        self.0
            .signing
            .as_ref()
            .is_some_and(|signing| !signing.join.is_empty())
    }

    /// Where the secret goes with this digest, and how the digest is written.
    ///
    /// For a digest that the platform does not have, it is how a program would most likely use it.
    pub fn usage(self, digest: Digest) -> (Place, Output) {
        let find = |fits: &dyn Fn(Digest) -> bool| self.methods().iter().find(|it| fits(it.digest));
        let like = find(&|own| own == digest).or(find(&|own| own.is_keyed() == digest.is_keyed()));
        let Some(method) = like.or(self.methods().first()) else {
            return (Place::Nowhere, Output::LowerHex);
        };
        let place = Place::of(method.text).unwrap_or(Place::Nowhere);
        // An HMAC's key takes the place of a secret at both ends.
        let is_replaced = like.is_none() && place == Place::BothEnds;
        (
            if is_replaced { Place::Nowhere } else { place },
            method.output,
        )
    }
}

pub fn described(digest: Digest) -> &'static str {
    match digest {
        Digest::Md5 => "MD5",
        Digest::Sha1 => "SHA-1",
        Digest::Sha256 => "SHA-256",
        Digest::HmacMd5 => "HMAC-MD5 keyed with the secret",
        Digest::HmacSha1 => "HMAC-SHA1 keyed with the secret",
        Digest::HmacSha256 => "HMAC-SHA256 keyed with the secret",
    }
}

/// Where the secret goes in the signed text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Nowhere,
    Before,
    After,
    BothEnds,
    FirstParam(&'static str),
    LastParam(&'static str),
    AmongParams(&'static str),
}

impl Place {
    /// None, if the text is more than the secret around the pairs and a body.
    pub fn of(text: &[Piece]) -> Option<Self> {
        use Slot::{Body, Business, Document, Pairs, Secret, Text};
        let slots = text.iter().map(|piece| piece.slot);
        let slots: Vec<_> = slots
            .filter(|slot| !matches!(slot, Body | Business | Document))
            .collect();
        Some(match slots[..] {
            [Pairs] => Self::Nowhere,
            [Secret(_), Pairs] => Self::Before,
            [Pairs, Secret(_)] => Self::After,
            [Secret(_), Pairs, Secret(_)] => Self::BothEnds,
            [Pairs, Text(label), Secret(_)] => {
                Self::LastParam(label.strip_prefix('&')?.strip_suffix('=')?)
            }
            _ => return None,
        })
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nowhere => f.write_str("outside the text"),
            Self::Before => f.write_str("before the text"),
            Self::After => f.write_str("after the text"),
            Self::BothEnds => f.write_str("at both ends of the text"),
            Self::FirstParam(name) => write!(f, "at the start, as `{name}`"),
            Self::LastParam(name) => write!(f, "at the end, as `{name}`"),
            Self::AmongParams(name) => write!(f, "among the parameters, as `{name}`"),
        }
    }
}
