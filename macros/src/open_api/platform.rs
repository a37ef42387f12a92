//! What has to be known about each platform at compile time.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, LitStr, Result, TypePath};

use crate::mistakes::{as_text, suggest};

/// One of the platforms that the runtime ships.
pub struct BuiltIn {
    /// As written after `platform =`.
    pub name: &'static str,
    /// Other names that people know it by, to be corrected.
    nicknames: &'static [&'static str],
    type_name: &'static str,
    pub layout: Layout,
    pub method: MethodForm,
    pub example_method: &'static str,
    /// Those of the platform-specific keys that it has.
    pub keys: &'static [&'static str],
    /// Its own parameters, where they share one namespace with the request's.
    pub reserved: &'static [&'static str],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// Each field is a parameter, and they are signed in order of name.
    Flat,
    Json,
    CamelCaseJson,
}

#[derive(Clone, Copy)]
pub enum MethodForm {
    Dotted,
    Path,
}

static BUILT_IN: [BuiltIn; 4] = [
    BuiltIn {
        name: "top",
        nicknames: &["taobao", "tmall", "淘宝", "天猫"],
        type_name: "Top",
        layout: Layout::Flat,
        method: MethodForm::Dotted,
        example_method: "taobao.item.seller.get",
        keys: &["auth"],
        reserved: &[
            "app_key",
            "format",
            "method",
            "session",
            "sign",
            "sign_method",
            "simplify",
            "timestamp",
            "v",
        ],
    },
    BuiltIn {
        name: "kuaishou",
        nicknames: &["ks", "kwai", "快手"],
        type_name: "Kuaishou",
        layout: Layout::CamelCaseJson,
        method: MethodForm::Dotted,
        example_method: "open.order.detail",
        keys: &["auth", "verb", "version", "scope", "whole_reply"],
        reserved: &[],
    },
    BuiltIn {
        name: "zhangzhongyun",
        nicknames: &["zzy", "掌中云"],
        type_name: "Zhangzhongyun",
        layout: Layout::Flat,
        method: MethodForm::Path,
        example_method: "/partners/channel/channels/list",
        keys: &[],
        reserved: &["key", "sign"],
    },
    BuiltIn {
        name: "ymatou",
        nicknames: &["ymt", "洋码头"],
        type_name: "Ymatou",
        layout: Layout::Json,
        method: MethodForm::Dotted,
        example_method: "ymatou.sku.stock.update",
        keys: &["auth"],
        reserved: &[],
    },
];

pub enum Platform {
    BuiltIn(&'static BuiltIn),
    /// The user's own type, whose rules the runtime applies.
    Custom(TypePath),
}

impl Platform {
    pub fn built_in(&self) -> Option<&'static BuiltIn> {
        match self {
            Self::BuiltIn(platform) => Some(platform),
            Self::Custom(_) => None,
        }
    }
}

impl ToTokens for Platform {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::BuiltIn(platform) => {
                let name = Ident::new(platform.type_name, Span::call_site());
                tokens.extend(quote!(::kaifang::#name));
            }
            Self::Custom(path) => path.to_tokens(tokens),
        }
    }
}

/// The value of `platform`, before it is looked up.
pub enum Written {
    Name(LitStr),
    Path(TypePath),
}

impl Parse for Written {
    fn parse(input: ParseStream) -> Result<Self> {
        if input.peek(LitStr) {
            input.parse().map(Self::Name)
        } else {
            input.parse().map(Self::Path)
        }
    }
}

impl Written {
    pub fn resolve(self) -> Result<Platform> {
        match self {
            Self::Name(literal) => {
                let name = literal.value();
                let known = BUILT_IN.iter().find(|known| known.name == name);
                known
                    .map(Platform::BuiltIn)
                    .ok_or_else(|| Error::new(literal.span(), unknown(&name)))
            }
            Self::Path(ty) => match BUILT_IN.iter().find(|known| ty.path.is_ident(known.name)) {
                Some(BuiltIn { name, .. }) => {
                    let message = format!("the name needs quotes: write `platform = {name:?}`");
                    Err(Error::new_spanned(ty, message))
                }
                None => Ok(Platform::Custom(ty)),
            },
        }
    }
}

fn unknown(name: &str) -> String {
    let lower = name.to_lowercase();
    let meant = BUILT_IN
        .iter()
        .find(|known| known.nicknames.contains(&lower.as_str()))
        .map_or(name, |known| known.name);
    let advice = suggest(meant, &BUILT_IN.each_ref().map(|known| known.name), as_text);
    let own = if advice.ends_with('?') {
        ""
    } else {
        ", or your own `Platform` type without quotes"
    };
    format!("unknown platform {name:?}: {advice}{own}")
}
