//! Where generated code finds the runtime.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Path, Result};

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
