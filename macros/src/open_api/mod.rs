//! `#[open_api]`.

mod ast;
mod attr;
mod builder;
mod built_in;
mod expand;
mod fallback;
mod foreign;
mod from_serde;
mod limit;
mod paged;
mod params;
mod platform;
mod shape;
mod success;
mod valid;
mod valid_field;

use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

use crate::mistakes::Mistakes;

pub fn expand(keys: TokenStream, item: &TokenStream) -> TokenStream {
    let Ok(item) = syn::parse2::<DeriveInput>(item.clone()) else {
        return fallback::other_item(item);
    };
    let mut mistakes = Mistakes::default();
    let request = ast::Request::new(keys, item, &mut mistakes);
    valid::check(&request, &mut mistakes);
    let code = match (&request.keys.platform, &request.keys.method) {
        (Some(platform), Some(method)) if !mistakes.any() => {
            expand::request(&request, &platform.value, &method.value)
        }
        _ => fallback::request(&request),
    };
    quote!(#mistakes #code)
}
