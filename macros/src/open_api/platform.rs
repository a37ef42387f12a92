//! The value of `platform`: a built-in platform's name, or the user's own type.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, LitStr, Result, TypePath};

use super::built_in::{BUILT_IN, BuiltIn};
use crate::mistakes::{as_text, nearest, suggest};
use crate::runtime::Runtime;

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

    /// The type that implements the runtime's trait.
    pub fn ty(&self, kaifang: &Runtime) -> TokenStream {
        match self {
            Self::BuiltIn(platform) => {
                let name = Ident::new(platform.type_name, Span::call_site());
                quote!(#kaifang::#name)
            }
            Self::Custom(path) => path.to_token_stream(),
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

fn names() -> Vec<&'static str> {
    BUILT_IN.iter().map(|known| known.name).collect()
}

fn meant_by(name: &str) -> Option<&'static BuiltIn> {
    let name = name.to_lowercase();
    let named = |name: &str| {
        let mut known = BUILT_IN.iter();
        known.find(|known| known.name == name || known.nicknames.contains(&name))
    };
    named(&name).or_else(|| named(nearest(&name, &names())?))
}
