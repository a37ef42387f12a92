//! What has to be known about each platform at compile time.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, LitStr, Result, TypePath};

use crate::mistakes::{as_text, nearest, suggest};

/// One of the platforms that the runtime ships.
pub struct BuiltIn {
    /// As written after `platform =`.
    pub name: &'static str,
    /// Other names that people know it by, to be corrected.
    nicknames: &'static [&'static str],
    type_name: &'static str,
    pub layout: Layout,
    pub takes_files: bool,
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
        takes_files: true,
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
        takes_files: true,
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
        takes_files: false,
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
        takes_files: false,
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
    /// The platform that was meant, if that can be told, and whether it was written rightly.
    pub fn resolve(self) -> (Option<Platform>, Result<()>) {
        match self {
            Self::Name(literal) => {
                let name = literal.value();
                let meant = meant_by(&name);
                let outcome = match meant {
                    Some(known) if known.name == name => Ok(()),
                    Some(known) => Err(format!("did you mean {:?}?", known.name)),
                    None => Err(format!(
                        "{}, or your own `Platform` type without quotes",
                        suggest(&name, &names(), as_text),
                    )),
                };
                let outcome = outcome.map_err(|advice| {
                    Error::new(
                        literal.span(),
                        format_args!("unknown platform {name:?}: {advice}"),
                    )
                });
                (meant.map(Platform::BuiltIn), outcome)
            }
            Self::Path(ty) => match BUILT_IN.iter().find(|known| ty.path.is_ident(known.name)) {
                Some(known) => {
                    let message =
                        format!("the name needs quotes: write `platform = {:?}`", known.name);
                    (
                        Some(Platform::BuiltIn(known)),
                        Err(Error::new_spanned(ty, message)),
                    )
                }
                None => (Some(Platform::Custom(ty)), Ok(())),
            },
        }
    }
}

fn names() -> [&'static str; 4] {
    BUILT_IN.each_ref().map(|known| known.name)
}

fn meant_by(name: &str) -> Option<&'static BuiltIn> {
    let name = name.to_lowercase();
    let named = |name: &str| {
        let mut known = BUILT_IN.iter();
        known.find(|known| known.name == name || known.nicknames.contains(&name))
    };
    named(&name).or_else(|| named(nearest(&name, &names())?))
}
