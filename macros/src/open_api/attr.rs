//! The keys on the struct and on its fields.

use proc_macro2::{Span, TokenStream};
use syn::{Error, LitStr, Result, Type};

use super::limit::{Bound, Positive};
use super::platform::{Platform, Written};
use crate::keys::{self, Keyed};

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

// Each choice, with the name of its variant in the runtime.
const AUTH: &[(&str, &str)] = &[("required", "Required"), ("none", "None")];
const VERBS: &[(&str, &str)] = &[("GET", "Get"), ("POST", "Post")];

const COUNT: &str = "a whole number above zero";

/// The keys on the struct.
pub struct Endpoint {
    pub platform: Platform,
    pub method: LitStr,
    pub options: Options,
}

/// The keys that the struct can do without.
#[derive(Default)]
pub struct Options {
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

pub fn endpoint(list: TokenStream) -> Result<Endpoint> {
    let (mut platform, mut method) = (None, None);
    let mut options = Options::default();
    keys::parse(list, |name, key| match name {
        "platform" => {
            let written: Written = key.value("a name or a `Platform` type", r#""top""#)?;
            key.set(&mut platform, written.resolve()?)
        }
        "method" => key.set(
            &mut method,
            key.value("a string", r#""taobao.item.seller.get""#)?,
        ),
        "response" => key.set(
            &mut options.response,
            key.value("a type, without quotes", "Reply")?,
        ),
        "idempotent" => key.set(&mut options.idempotent, key.flag()?),
        "auth" => key.set(&mut options.auth, key.choice(AUTH)?),
        "verb" => key.set(&mut options.verb, key.choice(VERBS)?),
        "version" => key.set(&mut options.version, key.value(COUNT, "2")?),
        "scope" => key.set(
            &mut options.scope,
            key.value("a string", r#""merchant_order""#)?,
        ),
        "whole_reply" => key.set(&mut options.whole_reply, key.flag()?),
        _ if FIELD_KEYS.contains(&name) => Err(key.error(format_args!(
            "`{name}` is a field's key: move it to the field"
        ))),
        _ => Err(key.unknown(STRUCT_KEYS)),
    })?;

    let missing = match (platform, method) {
        (Some(platform), Some(method)) => {
            return Ok(Endpoint {
                platform: platform.value,
                method: method.value,
                options,
            });
        }
        (Some(platform), None) => {
            let platform = platform.value.built_in();
            let example = platform.map_or("order.get", |platform| platform.example_method);
            format!("missing key `method`: add it, as in `method = {example:?}`")
        }
        (None, Some(_)) => r#"missing key `platform`: add it, as in `platform = "top"`"#.into(),
        (None, None) => "missing keys `platform` and `method`: add them, as in \
             `#[open_api(platform = \"top\", method = \"taobao.item.seller.get\")]`"
            .into(),
    };
    Err(Error::new(Span::call_site(), missing))
}

pub fn field(list: TokenStream) -> Result<FieldKeys> {
    const NUMBER: &str = "a whole number or a plain decimal";
    let mut field = FieldKeys::default();
    keys::parse(list, |name, key| match name {
        "rename" => key.set(&mut field.rename, key.value("a string", r#""wire_name""#)?),
        "json" => key.set(&mut field.json, key.flag()?),
        "min" => key.set(&mut field.min, key.value(NUMBER, "1")?),
        "max" => key.set(&mut field.max, key.value(NUMBER, "99.99")?),
        "max_len" => key.set(&mut field.max_len, key.value(COUNT, "60")?),
        "max_items" => key.set(&mut field.max_items, key.value(COUNT, "20")?),
        _ if STRUCT_KEYS.contains(&name) => Err(key.error(format_args!(
            "`{name}` is the struct's key: move it to the attribute on the struct"
        ))),
        _ => Err(key.unknown(FIELD_KEYS)),
    })?;
    Ok(field)
}
