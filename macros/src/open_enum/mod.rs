//! `#[open_enum]`.

mod ast;
mod attr;
mod expand;
mod valid;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Error, ItemEnum};

use crate::mistakes::Mistakes;

pub fn expand(keys: TokenStream, item: &TokenStream) -> TokenStream {
    let Ok(item) = syn::parse2::<ItemEnum>(item.clone()) else {
        let message = "`#[open_enum]` goes on an enum: for a request, write `#[open_api]`";
        let error = Error::new(Span::call_site(), message).into_compile_error();
        return quote!(#error #item);
    };
    let mut mistakes = Mistakes::default();
    let open = ast::OpenEnum::new(keys, item, &mut mistakes);
    valid::check(&open, &mut mistakes);
    // After a mistake the same code serves as the fallback, with no value in its tables.
    let code = expand::open_enum(&open, mistakes.first());
    quote!(#mistakes #code)
}
