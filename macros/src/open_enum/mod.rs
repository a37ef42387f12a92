//! `#[open_enum]`.

mod ast;
mod attr;
mod expand;
mod fallback;
mod valid;

use proc_macro2::TokenStream;
use quote::quote;
use syn::ItemEnum;

use crate::mistakes::Mistakes;

pub fn expand(keys: TokenStream, item: &TokenStream) -> TokenStream {
    let Ok(item) = syn::parse2::<ItemEnum>(item.clone()) else {
        return fallback::other_item(item);
    };
    let mut mistakes = Mistakes::default();
    let open = ast::OpenEnum::new(keys, item, &mut mistakes);
    valid::check(&open, &mut mistakes);
    let tables = if mistakes.any() {
        fallback::tables()
    } else {
        expand::tables(&open)
    };
    let code = expand::open_enum(&open, &tables);
    quote!(#mistakes #code)
}
