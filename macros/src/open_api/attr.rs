//! The keys on the struct and on its fields.

use proc_macro2::TokenStream;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{ExprPath, Ident, LitStr, Result, Token, Type};

use super::built_in::{EXAMPLE, EXAMPLE_METHOD};
use super::limit::{Bound, Positive};
use super::platform::{Platform, Written};
use super::{paged, success};
use crate::keys::{Key, Keyed, Vocabulary, key_of};
use crate::mistakes::{Mistakes, as_text};
use crate::runtime::Runtime;

pub const STRUCT_KEYS: &[&str] = &[
    "platform",
    "method",
    "response",
    "idempotent",
    "auth",
    "verb",
    "version",
    "service",
    "scope",
    "whole_reply",
    "payload",
    "marks",
    "flag",
    "ok",
    "flag_is_answer",
    "batch",
    "paged",
    "ignore_serde",
    "crate",
];
const FIELD_KEYS: &[&str] = &[
    "rename",
    "json",
    "time",
    "serialize_with",
    "flatten",
    "empty",
    "query",
    "skip",
    "min",
    "max",
    "max_len",
    "max_bytes",
    "max_items",
];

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
const EMPTIES: &[(&str, &str)] = &[("omit", "Omit"), ("send", "Send")];
pub const TIMES: &[(&str, &str)] = &[
    ("seconds", "EpochSeconds"),
    ("millis", "EpochMillis"),
    ("date", "Date"),
    ("local", "Local"),
    ("iso8601", "Iso8601"),
];

pub const COUNT: &str = "a whole number above zero";
const NUMBER: &str = "a whole number or a plain decimal";
const PAYLOAD: &str = r#""result.rows""#;
const MARKS: &str = r#"["total", "rows"]"#;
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
    pub service: Option<Keyed<LitStr>>,
    pub scope: Option<Keyed<LitStr>>,
    pub whole_reply: Option<Keyed<()>>,
    pub payload: Option<Keyed<LitStr>>,
    pub marks: Option<Keyed<Names>>,
    pub condition: success::Condition,
    pub flag_is_answer: Option<Keyed<()>>,
    pub batch: Option<Keyed<success::Batch>>,
    pub paged: Option<Keyed<paged::Keys>>,
    pub ignore_serde: Option<Keyed<()>>,
    pub runtime: Runtime,
}

/// The keys on a field.
#[derive(Default)]
pub struct FieldKeys {
    pub rename: Option<Keyed<LitStr>>,
    pub json: Option<Keyed<()>>,
    pub time: Option<Keyed<&'static str>>,
    pub serialize_with: Option<Keyed<ExprPath>>,
    pub flatten: Option<Keyed<()>>,
    pub empty: Option<Keyed<&'static str>>,
    pub query: Option<Keyed<()>>,
    pub skip: Option<Keyed<()>>,
    pub min: Option<Keyed<Bound>>,
    pub max: Option<Keyed<Bound>>,
    pub max_len: Option<Keyed<Positive>>,
    pub max_bytes: Option<Keyed<Positive>>,
    pub max_items: Option<Keyed<Positive>>,
}

impl FieldKeys {
    /// The keys that set a limit.
    pub fn limits(&self) -> impl Iterator<Item = &Ident> {
        let range = [&self.min, &self.max].map(|bound| key_of(bound.as_ref()));
        let sizes = [&self.max_len, &self.max_bytes, &self.max_items];
        let sizes = sizes.map(|size| key_of(size.as_ref()));
        range.into_iter().chain(sizes).flatten()
    }
}

/// Strings in brackets: one at least.
pub struct Names(pub Vec<LitStr>);

impl Parse for Names {
    fn parse(input: ParseStream) -> Result<Self> {
        // Taken whole first, or what a failure leaves between the brackets is a second error.
        let list;
        syn::bracketed!(list in input);
        let names = Punctuated::<LitStr, Token![,]>::parse_terminated.parse2(list.parse()?)?;
        Ok(Self(names.into_iter().collect()))
    }
}

pub fn on_struct(list: TokenStream, mistakes: &mut Mistakes) -> StructKeys {
    let mut keys = StructKeys::default();
    let mut nested = Mistakes::default();
    ON_STRUCT.parse(list, mistakes, |name, key| match name {
        "platform" => platform(key, &mut keys.platform),
        "method" => {
            let example = as_text(EXAMPLE_METHOD);
            key.set(&mut keys.method, key.value("a string", &example)?)
        }
        "response" => key.set_unquoted(&mut keys.response, "a type", "Reply"),
        "idempotent" => key.set(&mut keys.idempotent, key.flag()?),
        "auth" => key.set(&mut keys.auth, key.choice(AUTH)?),
        "verb" => key.set(&mut keys.verb, key.choice(VERBS)?),
        "version" => key.set(&mut keys.version, key.value(COUNT, "2")?),
        "service" => key.set(&mut keys.service, key.value("a string", r#""trade""#)?),
        "scope" => key.set(&mut keys.scope, key.value("a string", SCOPE)?),
        "whole_reply" => key.set(&mut keys.whole_reply, key.flag()?),
        "payload" => key.set(&mut keys.payload, key.value("a string", PAYLOAD)?),
        "marks" => key.set(&mut keys.marks, key.value("a list of strings", MARKS)?),
        "flag" => keys.condition.read_flag(key),
        "ok" => keys.condition.read_ok(key),
        "flag_is_answer" => key.set(&mut keys.flag_is_answer, key.flag()?),
        "batch" => success::read_batch(key, &mut keys.batch, &mut nested),
        "paged" => paged::read(key, &mut keys.paged, &mut nested),
        "ignore_serde" => key.set(&mut keys.ignore_serde, key.flag()?),
        "crate" => keys.runtime.read(key),
        _ => Ok(()),
    });
    mistakes.append(nested);
    keys
}

fn platform(key: &Key, slot: &mut Option<Keyed<Platform>>) -> Result<()> {
    let written: Written = key.value("a name or a `Platform` type", &as_text(EXAMPLE.0))?;
    let (meant, outcome) = written.resolve();
    key.set(slot, meant)?;
    outcome
}

pub fn on_field(list: TokenStream, mistakes: &mut Mistakes) -> FieldKeys {
    let mut keys = FieldKeys::default();
    ON_FIELD.parse(list, mistakes, |name, key| match name {
        "rename" => key.set(&mut keys.rename, key.value("a string", r#""wire_name""#)?),
        "json" => key.set(&mut keys.json, key.flag()?),
        "time" => key.set(&mut keys.time, key.choice(TIMES)?),
        "serialize_with" => key.set_unquoted(&mut keys.serialize_with, "a function", "as_yuan"),
        "flatten" => key.set(&mut keys.flatten, key.flag()?),
        "empty" => key.set(&mut keys.empty, key.choice(EMPTIES)?),
        "query" => key.set(&mut keys.query, key.flag()?),
        "skip" => key.set(&mut keys.skip, key.flag()?),
        "min" => key.set(&mut keys.min, key.value(NUMBER, "1")?),
        "max" => key.set(&mut keys.max, key.value(NUMBER, "99.99")?),
        "max_len" => key.set(&mut keys.max_len, key.value(COUNT, "60")?),
        "max_bytes" => key.set(&mut keys.max_bytes, key.value(COUNT, "1000")?),
        "max_items" => key.set(&mut keys.max_items, key.value(COUNT, "20")?),
        _ => Ok(()),
    });
    keys
}
