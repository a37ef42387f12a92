//! A flag that only some platforms take.

use std::collections::BTreeMap;

use clap::builder::PossibleValue;
use kaifang::platform::{
    Declaration,
    declared::{Digest, SignMethod},
};

/// A flag of one command. Platforms may share one by its name; the first gives the help.
#[derive(Debug, Clone, Copy)]
pub struct Flag {
    pub command: &'static str,
    pub long: &'static str,
    pub takes: Takes,
    pub help: &'static str,
}

/// What follows a flag. The texts name the value in the help.
#[derive(Debug, Clone, Copy)]
pub enum Takes {
    Nothing,
    /// Which of an account's shops is meant, as a number. An export belongs to that shop.
    ShopNumber(&'static str),
    /// Names between commas of any kind.
    List(&'static str),
    /// Each word in any letter case, with its aliases after `|`.
    OneOf(&'static [&'static str]),
    /// One of these, by a word for its digest that is the same on every platform.
    SignMethod(&'static [SignMethod]),
}

impl Flag {
    pub const VERB: Self = Self::new::<ForCall>(
        "verb",
        Takes::OneOf(&["get", "post"]),
        "the method's verb [default: get with --idempotent, or else post]",
    );
    pub const WHOLE_REPLY: Self = Self::new::<ForCall>(
        "whole-reply",
        Takes::Nothing,
        "print the whole reply, for a method that puts results outside the usual payload",
    );
    pub const FIELDS: Self = Self::new::<ForOrders>(
        "fields",
        Takes::List("NAME,..."),
        "the fields to ask for [default: those that a shop's system uses]",
    );

    pub const fn new<C: Scope>(long: &'static str, takes: Takes, help: &'static str) -> Self {
        Self {
            command: C::COMMAND,
            long,
            takes,
            help,
        }
    }

    pub const fn sign_method(methods: &'static [SignMethod]) -> Self {
        let help = "how to sign [default: hmac-sha256, where the platform has it]";
        Self::new::<ForCall>("sign-method", Takes::SignMethod(methods), help)
    }

    /// Those that a platform has because of what it declares.
    pub fn implied_by(declaration: &'static Declaration) -> impl Iterator<Item = Self> {
        let signing = declaration.signing.as_ref();
        let keys = [("verb", Self::VERB), ("whole_reply", Self::WHOLE_REPLY)].into_iter();
        let keys = keys.filter_map(|(key, flag)| declaration.takes_key(key).then_some(flag));
        signing
            .map(|signing| Self::sign_method(signing.methods))
            .into_iter()
            .chain(keys)
    }

    pub fn words(&self) -> impl Iterator<Item = PossibleValue> + use<> {
        let word_for = |method: &SignMethod| match method.digest {
            Digest::Md5 => "md5",
            Digest::Sha1 => "sha1",
            Digest::Sha256 => "sha256",
            Digest::HmacMd5 => "hmac",
            Digest::HmacSha1 => "hmac-sha1",
            Digest::HmacSha256 => "hmac-sha256|hmac_sha256",
        };
        let words = match self.takes {
            Takes::OneOf(words) => words.to_vec(),
            Takes::SignMethod(methods) => methods.iter().map(word_for).collect(),
            _ => Vec::new(),
        };
        words.into_iter().map(|word| match word.split_once('|') {
            Some((word, aliases)) => PossibleValue::new(word).aliases(aliases.split('|')),
            None => PossibleValue::new(word),
        })
    }

    pub fn accepts(&self, value: &str) -> bool {
        self.words().next().is_none() || self.words().any(|word| word.matches(value, true))
    }
}

/// The command that a flag belongs to.
pub trait Scope {
    const COMMAND: &'static str;
}

#[derive(Debug)]
pub struct ForCall;

impl Scope for ForCall {
    const COMMAND: &'static str = "call";
}

#[derive(Debug)]
pub struct ForLogin;

impl Scope for ForLogin {
    const COMMAND: &'static str = "login";
}

/// Both `orders` and `refunds`.
#[derive(Debug)]
pub struct ForOrders;

impl Scope for ForOrders {
    const COMMAND: &'static str = "orders";
}

/// The flags on a command line, all of which the platform takes.
#[derive(Debug, Clone, Default)]
pub struct Given {
    pub values: BTreeMap<&'static str, Vec<String>>,
    pub shop: Option<String>,
}

impl Given {
    pub fn has(&self, flag: &Flag) -> bool {
        self.values.contains_key(flag.long)
    }

    /// A flag's value. One of several words comes in its first spelling.
    pub fn get(&self, flag: &Flag) -> Option<&str> {
        self.list(flag).first().map(String::as_str)
    }

    pub fn list(&self, flag: &Flag) -> &[String] {
        self.values.get(flag.long).map_or(&[], Vec::as_slice)
    }

    /// The value of the flag that takes a [`Takes::ShopNumber`].
    pub fn shop(&self) -> Option<&str> {
        self.shop.as_deref()
    }
}
