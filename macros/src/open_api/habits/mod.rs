//! What compiles, but is not sent as a user of serde would expect.
//!
//! These are warnings and change nothing, because programs that have them already compile.

mod serde_attr;
mod serde_keys;
mod types;

use proc_macro2::TokenStream;
use quote::quote;
use syn::Attribute;

use super::ast::Request;
use crate::keys;

pub fn warnings(request: &Request) -> TokenStream {
    let heeds_serde = request.keys.ignore_serde.is_none();
    let mut warnings = TokenStream::new();
    if heeds_serde {
        warnings.extend(serde_keys::check_struct(request));
    }
    for field in request.params() {
        let mut on_field = TokenStream::new();
        if heeds_serde {
            on_field.extend(serde_keys::check_field(field, request));
        }
        // What the advice on such a key says to write settles the type's warning too.
        if !(heeds_serde && serde_keys::replaces_the_value(field)) {
            on_field.extend(types::check(field));
        }
        warnings.extend(under(field.cfgs.iter().chain(&field.allows), on_field));
    }
    under(&keys::copy(&request.item.attrs, &["allow"]), warnings)
}

fn under<'a>(attrs: impl IntoIterator<Item = &'a Attribute>, warnings: TokenStream) -> TokenStream {
    if warnings.is_empty() {
        return warnings;
    }
    let attrs = attrs.into_iter();
    quote!(#(#attrs)* const _: () = { #warnings };)
}
