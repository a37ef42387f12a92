//! `#[open_api]`.

mod ast;
mod attr;
mod builder;
mod built_in;
mod declared;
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

pub use self::attr::{COUNT, Names, TIMES};
pub use self::limit::Positive;
use self::platform::Platform;
use crate::mistakes::Mistakes;

pub fn expand(keys: TokenStream, item: &TokenStream) -> TokenStream {
    let Ok(item) = syn::parse2::<DeriveInput>(item.clone()) else {
        return fallback::other_item(item);
    };
    let mut mistakes = Mistakes::default();
    let request = ast::Request::new(keys, item, &mut mistakes);
    if let Some(Platform::Unknown(name)) = request.platform() {
        mistakes.add_check(declared::unknown_platform(&request, name));
        let code = fallback::request(&request);
        return quote!(#mistakes #code);
    }
    valid::check(&request, &mut mistakes);
    let code = match (request.platform(), &request.keys.method) {
        (Some(platform), Some(method)) if !mistakes.any() => {
            mistakes.add_check(declared::checks(&request, &method.value));
            expand::request(&request, platform, &method.value)
        }
        _ => fallback::request(&request),
    };
    quote!(#mistakes #code)
}
