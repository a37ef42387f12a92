//! Every choice that goes into a signature, so that each can be made wrongly.

use std::{collections::HashSet, fmt};

use encoding_rs::GBK;
use hmac::{Hmac, KeyInit, Mac};
use md5::{Digest, Md5};
use sha2::Sha256;

use super::{
    sent::{Param, Sent},
    spelling::Spelling,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Algorithm {
    Md5,
    HmacMd5,
    Sha256,
    HmacSha256,
}

impl Algorithm {
    /// The algorithm that a request names. The error says why MD5 has to be assumed.
    pub fn declared_by(sent: &Sent) -> Result<Self, String> {
        let Some((name, known)) = sent.signing.algorithms else {
            return Ok(Self::Md5);
        };
        let declared = sent.get(name).unwrap_or_default();
        let found = known
            .iter()
            .find(|(word, _)| word.eq_ignore_ascii_case(declared));
        found.map(|&(_, algorithm)| algorithm).ok_or_else(|| {
            let words: Vec<_> = known.iter().map(|&(word, _)| word).collect();
            format!(
                "`{name}` should be {}; MD5 is assumed here",
                words.join(" or ")
            )
        })
    }

    fn digest(self, key: &[u8], text: &[u8]) -> Vec<u8> {
        fn keyed<M: KeyInit + Mac>(key: &[u8], text: &[u8]) -> Vec<u8> {
            let digest = |mac: M| mac.chain_update(text).finalize().into_bytes().to_vec();
            // HMAC takes a key of any length.
            M::new_from_slice(key).map(digest).unwrap_or_default()
        }
        match self {
            Self::Md5 => Md5::digest(text).to_vec(),
            Self::Sha256 => Sha256::digest(text).to_vec(),
            Self::HmacMd5 => keyed::<Hmac<Md5>>(key, text),
            Self::HmacSha256 => keyed::<Hmac<Sha256>>(key, text),
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Md5 => "MD5",
            Self::Sha256 => "SHA-256",
            Self::HmacMd5 => "HMAC-MD5 keyed with the secret",
            Self::HmacSha256 => "HMAC-SHA256 keyed with the secret",
        })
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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    ByName,
    AsSent,
    IgnoringCase,
    Reversed,
    /// Sorted after each name was joined to its value.
    ByPair,
}

#[derive(Debug, Clone)]
pub struct Recipe {
    /// Every parameter but `sign`, in the order sent.
    pub params: Vec<Param>,
    /// What is signed after the parameters.
    pub tail: String,
    /// The only names that are signed, where not all are.
    pub only: Option<&'static [&'static str]>,
    pub signs_empty: bool,
    pub order: Order,
    /// `a=1&b=2` and not `a1b2`.
    pub delimited: bool,
    pub secret: String,
    pub place: Place,
    pub in_gbk: bool,
    pub algorithm: Algorithm,
    pub spelling: Spelling,
}

impl Recipe {
    /// The recipe by which the gateway checks this request.
    pub fn right(sent: &Sent, secret: &str) -> Self {
        let signing = sent.signing;
        let algorithm = Algorithm::declared_by(sent).unwrap_or(Algorithm::Md5);
        let mut seen = HashSet::from(["sign"]);
        let params = sent.params.iter().filter(|param| seen.insert(&param.name));
        Self {
            params: params.cloned().collect(),
            tail: sent.tail.clone(),
            only: signing.only,
            signs_empty: signing.signs_empty,
            order: Order::ByName,
            delimited: signing.delimited,
            secret: secret.to_owned(),
            place: (signing.place)(algorithm),
            in_gbk: false,
            algorithm,
            spelling: (signing.spelling)(algorithm),
        }
    }

    pub fn text(&self) -> String {
        let (equals, and) = if self.delimited { ("=", "&") } else { ("", "") };
        let secret = &*self.secret;
        let join = |(name, value): &(&str, &str)| format!("{name}{equals}{value}");

        let mut pairs: Vec<_> = self.params.iter().map(|p| (&*p.name, &*p.value)).collect();
        pairs.retain(|(name, value)| {
            self.only.is_none_or(|only| only.contains(name))
                && (self.signs_empty || !value.is_empty())
        });
        if let Place::AmongParams(name) = self.place {
            pairs.push((name, secret));
        }
        match self.order {
            Order::ByName => pairs.sort_unstable(),
            Order::AsSent => {}
            Order::IgnoringCase => pairs.sort_by_cached_key(|(name, _)| name.to_lowercase()),
            Order::Reversed => pairs.sort_unstable_by(|a, b| b.cmp(a)),
            Order::ByPair => pairs.sort_by_cached_key(join),
        }
        let text = pairs.iter().map(join).collect::<Vec<_>>().join(and) + &self.tail;
        match self.place {
            Place::Nowhere | Place::AmongParams(_) => text,
            Place::Before => format!("{secret}{text}"),
            Place::After => format!("{text}{secret}"),
            Place::BothEnds => format!("{secret}{text}{secret}"),
            Place::FirstParam(name) => format!("{name}={secret}&{text}"),
            Place::LastParam(name) => format!("{text}&{name}={secret}"),
        }
    }

    pub fn digest(&self) -> Vec<u8> {
        let text = self.text();
        let bytes = if self.in_gbk {
            GBK.encode(&text).0
        } else {
            text.as_bytes().into()
        };
        self.algorithm.digest(self.secret.as_bytes(), &bytes)
    }
}
