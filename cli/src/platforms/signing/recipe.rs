//! Every choice that goes into a signature, so that each can be made wrongly.

use std::collections::HashSet;

use encoding_rs::GBK;
use kaifang::platform::declared::{Digest, Output, Slot};

use super::{
    rules::Place,
    sent::{Param, Sent},
    spelling,
};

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
    /// Every parameter but the signature, in the order sent.
    pub params: Vec<Param>,
    /// What is signed after the parameters.
    pub tail: String,
    /// The only names that are signed, where not all are.
    pub only: Option<Vec<&'static str>>,
    pub signs_empty: bool,
    pub order: Order,
    /// `a=1&b=2` and not `a1b2`.
    pub delimited: bool,
    pub secret: String,
    pub place: Place,
    pub in_gbk: bool,
    pub algorithm: Digest,
    pub spelling: Output,
}

impl Recipe {
    /// The recipe by which the gateway checks this request.
    pub fn right(sent: &Sent, secret: &str) -> Self {
        let (signing, rules) = (sent.signing, sent.signing.rules);
        let algorithm = sent.digest().unwrap_or(Digest::Md5);
        let (place, spelling) = rules.usage(algorithm);
        let mut seen: HashSet<_> = rules.name_of(Slot::Sign).into_iter().collect();
        let params = sent.params.iter().filter(|param| seen.insert(&param.name));
        Self {
            params: params.cloned().collect(),
            tail: sent.tail.clone(),
            only: signing.only(),
            signs_empty: rules.signs_empty(),
            order: Order::ByName,
            delimited: rules.is_delimited(),
            secret: secret.to_owned(),
            place,
            in_gbk: false,
            algorithm,
            spelling,
        }
    }

    pub fn text(&self) -> String {
        let (equals, and) = if self.delimited { ("=", "&") } else { ("", "") };
        let secret = &*self.secret;
        let join = |(name, value): &(&str, &str)| format!("{name}{equals}{value}");

        let mut pairs: Vec<_> = self.params.iter().map(|p| (&*p.name, &*p.value)).collect();
        pairs.retain(|(name, value)| {
            self.only.as_ref().is_none_or(|only| only.contains(name))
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
        self.algorithm.of(self.secret.as_bytes(), &bytes)
    }

    pub fn signature(&self) -> String {
        spelling::write(self.spelling, &self.digest())
    }
}
