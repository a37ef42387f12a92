//! The value of `platform`: a built-in platform's name, or the user's own type.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, LitStr, Result, Type, TypePath};

use super::built_in::{BUILT_IN, BuiltIn, EXAMPLE};
use crate::mistakes::nearest;
use crate::runtime::Runtime;

pub enum Platform {
    BuiltIn(BuiltIn),
    Custom(Box<Type>),
    /// Only the declarations know whether it is another name for a built-in one.
    Unknown(LitStr),
}

impl Platform {
    /// The type that implements the runtime's trait.
    pub fn ty(&self, kaifang: &Runtime) -> TokenStream {
        let (_, name) = match self {
            Self::BuiltIn(platform) => *platform,
            Self::Unknown(_) => EXAMPLE,
            Self::Custom(ty) => return ty.to_token_stream(),
        };
        let name = Ident::new(name, Span::call_site());
        quote!(#kaifang::#name)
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
    /// The platform that was meant, and whether it was written rightly.
    pub fn resolve(self) -> (Platform, Result<()>) {
        let (meant, error) = match self {
            Self::Name(literal) => {
                let name = literal.value();
                let near = nearest(&name, &names());
                let Some(meant) = BUILT_IN.iter().find(|known| Some(known.0) == near) else {
                    return (Platform::Unknown(literal), Ok(()));
                };
                let message = format!("unknown platform {name:?}: did you mean {:?}?", meant.0);
                (
                    meant,
                    (meant.0 != name).then(|| Error::new(literal.span(), message)),
                )
            }
            Self::Path(ty) => {
                let Some(meant) = BUILT_IN.iter().find(|known| ty.path.is_ident(known.0)) else {
                    return (Platform::Custom(Box::new(Type::Path(ty))), Ok(()));
                };
                let message = format!("the name needs quotes: write `platform = {:?}`", meant.0);
                (meant, Some(Error::new_spanned(ty, message)))
            }
        };
        (Platform::BuiltIn(*meant), error.map_or(Ok(()), Err))
    }
}

pub fn names() -> Vec<&'static str> {
    BUILT_IN.iter().map(|known| known.0).collect()
}
