//! The keys on the enum and on its variants.

use std::fmt::{self, Display};

use heck::{
    ToKebabCase, ToLowerCamelCase, ToShoutyKebabCase, ToShoutySnakeCase, ToSnakeCase,
    ToUpperCamelCase,
};
use proc_macro2::{Span, TokenStream};
use syn::parse::{Parse, ParseStream};
use syn::{Lit, Result};

use crate::keys::{Keyed, Vocabulary};
use crate::mistakes::Mistakes;
use crate::runtime::Runtime;

const ENUM_KEYS: &[&str] = &["rename_all", "crate"];
const VARIANT_KEYS: &[&str] = &["value", "alias"];

const ON_ENUM: Vocabulary = Vocabulary {
    keys: ENUM_KEYS,
    elsewhere: ("a variant", VARIANT_KEYS),
};
const ON_VARIANT: Vocabulary = Vocabulary {
    keys: VARIANT_KEYS,
    elsewhere: ("the enum", ENUM_KEYS),
};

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

#[derive(Default)]
pub struct EnumKeys {
    pub rename_all: Option<Keyed<Case>>,
    pub runtime: Runtime,
}

pub fn on_enum(list: TokenStream, mistakes: &mut Mistakes) -> EnumKeys {
    let mut keys = EnumKeys::default();
    ON_ENUM.parse(list, mistakes, |name, key| match name {
        "rename_all" => key.set(&mut keys.rename_all, key.choice(CASES)?),
        _ => keys.runtime.read(key),
    });
    keys
}

pub fn on_variant(list: TokenStream, mistakes: &mut Mistakes) -> VariantKeys {
    let mut keys = VariantKeys::default();
    ON_VARIANT.parse(list, mistakes, |name, key| {
        let value = key.value("a string or an `i64`", r#""PAID""#)?;
        if name == "value" {
            return key.set(&mut keys.value, value);
        }
        keys.aliases.push(value);
        Ok(())
    });
    keys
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
