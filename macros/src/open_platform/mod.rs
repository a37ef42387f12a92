//! `#[open_platform]`.

mod ast;
mod attr;
mod builder;
mod declaration;
mod expand;
mod reply;
mod sign;
mod template;
mod valid;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Error, ItemStruct};

use crate::mistakes::Mistakes;

pub fn expand(keys: TokenStream, item: &TokenStream) -> TokenStream {
    let Ok(item) = syn::parse2::<ItemStruct>(item.clone()) else {
        let message = "`#[open_platform]` goes on a struct whose fields are the app's credentials";
        let error = Error::new(Span::call_site(), message).into_compile_error();
        return quote!(#error #item);
    };
    let mut mistakes = Mistakes::default();
    let platform = ast::Platform::new(keys, item, &mut mistakes);
    valid::check(&platform, &mut mistakes);
    let (item, functions) = (&platform.item, builder::functions(&platform));
    let impls = if mistakes.any() {
        expand::fallback(&platform)
    } else {
        expand::impls(&platform)
    };
    quote!(#mistakes #item #functions #impls)
}
