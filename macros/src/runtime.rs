//! Where generated code finds the runtime, and how it spells the runtime's values.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Ident, Path, Result};

use crate::keys::{Key, Keyed};

/// The value of `crate`, or else `::kaifang`.
#[derive(Default)]
pub struct Runtime(Option<Keyed<Path>>);

impl Runtime {
    pub fn read(&mut self, key: &Key) -> Result<()> {
        key.set_unquoted(&mut self.0, "a path", "my_sdk::kaifang")
    }
}

impl ToTokens for Runtime {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match &self.0 {
            Some(path) => path.value.to_tokens(tokens),
            None => tokens.extend(quote!(::kaifang)),
        }
    }
}

/// A variant of one of the runtime's enums.
pub fn variant(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(
        quote!(::core::option::Option::None),
        |value| quote!(::core::option::Option::Some(#value)),
    )
}
