//! The keys on the struct and on its fields.

use proc_macro2::TokenStream;
use syn::{LitStr, Result, Type};

use super::built_in::EXAMPLE;
use super::limit::{Bound, Positive};
use super::platform::{Platform, Written};
use crate::keys::{Key, Keyed, Vocabulary};
use crate::mistakes::{Mistakes, as_text};

const STRUCT_KEYS: &[&str] = &[
    "platform",
    "method",
    "response",
    "idempotent",
    "auth",
    "verb",
    "version",
    "scope",
    "whole_reply",
];
const FIELD_KEYS: &[&str] = &["rename", "json", "min", "max", "max_len", "max_items"];

const ON_STRUCT: Vocabulary = Vocabulary {
    keys: STRUCT_KEYS,
    elsewhere: ("a field", FIELD_KEYS),
};
const ON_FIELD: Vocabulary = Vocabulary {
    keys: FIELD_KEYS,
    elsewhere: ("the struct", STRUCT_KEYS),
};

// Each choice, with the name of its variant in the runtime.
const AUTH: &[(&str, &str)] = &[("required", "Required"), ("none", "None")];
const VERBS: &[(&str, &str)] = &[("GET", "Get"), ("POST", "Post")];

const COUNT: &str = "a whole number above zero";
const NUMBER: &str = "a whole number or a plain decimal";
const SCOPE: &str = r#""merchant_order""#;

/// The keys on the struct.
#[derive(Default)]
pub struct StructKeys {
    pub platform: Option<Keyed<Platform>>,
    pub method: Option<Keyed<LitStr>>,
    pub response: Option<Keyed<Type>>,
    pub idempotent: Option<Keyed<()>>,
    pub auth: Option<Keyed<&'static str>>,
    pub verb: Option<Keyed<&'static str>>,
    pub version: Option<Keyed<Positive>>,
    pub scope: Option<Keyed<LitStr>>,
    pub whole_reply: Option<Keyed<()>>,
}

/// The keys on a field.
#[derive(Default)]
pub struct FieldKeys {
    pub rename: Option<Keyed<LitStr>>,
    pub json: Option<Keyed<()>>,
    pub min: Option<Keyed<Bound>>,
    pub max: Option<Keyed<Bound>>,
    pub max_len: Option<Keyed<Positive>>,
    pub max_items: Option<Keyed<Positive>>,
}

pub fn on_struct(list: TokenStream, mistakes: &mut Mistakes) -> StructKeys {
    let mut keys = StructKeys::default();
    ON_STRUCT.parse(list, mistakes, |name, key| match name {
        "platform" => platform(key, &mut keys.platform),
        "method" => {
            let example = as_text(EXAMPLE.example_method);
            key.set(&mut keys.method, key.value("a string", &example)?)
        }
        "response" => response(key, &mut keys.response),
        "idempotent" => key.set(&mut keys.idempotent, key.flag()?),
        "auth" => key.set(&mut keys.auth, key.choice(AUTH)?),
        "verb" => key.set(&mut keys.verb, key.choice(VERBS)?),
        "version" => key.set(&mut keys.version, key.value(COUNT, "2")?),
        "scope" => key.set(&mut keys.scope, key.value("a string", SCOPE)?),
        "whole_reply" => key.set(&mut keys.whole_reply, key.flag()?),
        _ => Ok(()),
    });
    keys
}

fn platform(key: &Key, slot: &mut Option<Keyed<Platform>>) -> Result<()> {
    let written: Written = key.value("a name or a `Platform` type", &as_text(EXAMPLE.name))?;
    let (meant, outcome) = written.resolve();
    if let Some(platform) = meant {
        key.set(slot, platform)?;
    }
    outcome
}

fn response(key: &Key, slot: &mut Option<Keyed<Type>>) -> Result<()> {
    // A habit from serde's attributes. It is refused below, but the fallback can use the type.
    if let Some(ty) = key.peek_string().and_then(|quoted| quoted.parse().ok()) {
        key.set(slot, ty)?;
    }
    key.set(slot, key.value("a type without quotes", "Reply")?)
}

pub fn on_field(list: TokenStream, mistakes: &mut Mistakes) -> FieldKeys {
    let mut keys = FieldKeys::default();
    ON_FIELD.parse(list, mistakes, |name, key| match name {
        "rename" => key.set(&mut keys.rename, key.value("a string", r#""wire_name""#)?),
        "json" => key.set(&mut keys.json, key.flag()?),
        "min" => key.set(&mut keys.min, key.value(NUMBER, "1")?),
        "max" => key.set(&mut keys.max, key.value(NUMBER, "99.99")?),
        "max_len" => key.set(&mut keys.max_len, key.value(COUNT, "60")?),
        "max_items" => key.set(&mut keys.max_items, key.value(COUNT, "20")?),
        _ => Ok(()),
    });
    keys
}
