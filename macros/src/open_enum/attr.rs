//! The keys on the enum and on its variants.

use std::fmt::{self, Display};

use heck::{
    ToKebabCase, ToLowerCamelCase, ToShoutyKebabCase, ToShoutySnakeCase, ToSnakeCase,
    ToUpperCamelCase,
};
use proc_macro2::{Span, TokenStream};
use syn::parse::{Parse, ParseStream};
use syn::{Lit, Result};

use crate::keys::{self, Keyed};

pub type Case = fn(&str) -> String;

/// The names are serde's.
const CASES: &[(&str, Case)] = &[
    ("SCREAMING_SNAKE_CASE", str::to_shouty_snake_case),
    ("snake_case", str::to_snake_case),
    ("camelCase", str::to_lower_camel_case),
    ("PascalCase", str::to_upper_camel_case),
    ("lowercase", str::to_lowercase),
    ("UPPERCASE", str::to_uppercase),
    ("kebab-case", str::to_kebab_case),
    ("SCREAMING-KEBAB-CASE", str::to_shouty_kebab_case),
];

/// Whether an enum's wire values are integers or text.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Integer,
    Text,
}

#[derive(PartialEq, Eq, Hash)]
pub enum Wire {
    Integer(i64),
    Text(String),
}

/// A wire value, and where it was written.
pub struct Value {
    pub wire: Wire,
    pub span: Span,
}

#[derive(Default)]
pub struct VariantKeys {
    pub value: Option<Keyed<Value>>,
    pub aliases: Vec<Value>,
}

/// Reads the enum's only key.
pub fn rename_all(list: TokenStream) -> Result<Option<Keyed<Case>>> {
    let mut case = None;
    keys::parse(list, |name, key| match name {
        "rename_all" => key.set(&mut case, key.choice(CASES)?),
        "value" | "alias" => Err(key.error(format_args!(
            "`{name}` is a variant's key: move it to the variant"
        ))),
        _ => Err(key.unknown(&["rename_all"])),
    })?;
    Ok(case)
}

pub fn variant(list: TokenStream) -> Result<VariantKeys> {
    const WHAT: &str = "a string or an `i64`";
    let mut variant = VariantKeys::default();
    keys::parse(list, |name, key| match name {
        "value" => key.set(&mut variant.value, key.value(WHAT, r#""PAID""#)?),
        "alias" => {
            variant.aliases.push(key.value(WHAT, r#""PAYED""#)?);
            Ok(())
        }
        "rename_all" => Err(key.error("`rename_all` is the enum's key: move it to the enum")),
        _ => Err(key.unknown(&["value", "alias"])),
    })?;
    Ok(variant)
}

impl Parse for Value {
    fn parse(input: ParseStream) -> Result<Self> {
        let literal: Lit = input.parse()?;
        let wire = match &literal {
            Lit::Int(integer) => Wire::Integer(integer.base10_parse()?),
            Lit::Str(text) => Wire::Text(text.value()),
            _ => return Err(input.error("expected a string or an integer")),
        };
        let span = literal.span();
        Ok(Self { wire, span })
    }
}

impl Wire {
    pub fn kind(&self) -> Kind {
        match self {
            Self::Integer(_) => Kind::Integer,
            Self::Text(_) => Kind::Text,
        }
    }
}

impl Display for Wire {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => write!(formatter, "{integer}"),
            Self::Text(text) => write!(formatter, "{text:?}"),
        }
    }
}

impl Kind {
    /// The type that the catch-all variant holds.
    pub fn type_name(self) -> &'static str {
        match self {
            Self::Integer => "i64",
            Self::Text => "String",
        }
    }
}
