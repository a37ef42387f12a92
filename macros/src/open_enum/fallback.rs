//! The code for an enum with a mistake: enough that its uses raise no errors of their own.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Error;

use super::expand::Tables;

pub fn other_item(item: &TokenStream) -> TokenStream {
    let message = "`#[open_enum]` goes on an enum: for a request, write `#[open_api]`";
    let error = Error::new(Span::call_site(), message).into_compile_error();
    quote!(#error #item)
}

/// With these, the enum gets all its usual impls whatever is wrong with its values.
pub fn tables() -> Tables {
    Tables {
        write: quote!(::core::unreachable!()),
        read: quote!(::core::unreachable!()),
    }
}
