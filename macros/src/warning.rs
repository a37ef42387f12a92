//! Warnings, for what compiles but is not sent as its author would expect.
//!
//! Stable Rust gives a macro one way to warn in its own words: to use a deprecated item.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Ident;

const NAME: &str = "NOT_SENT_AS_MEANT";

/// An item that draws `message` at the token `at`, if all of `cfgs` hold.
pub fn warning(cfgs: &[TokenStream], at: Span, message: &str) -> TokenStream {
    let (defined, used) = (Ident::new(NAME, Span::call_site()), Ident::new(NAME, at));
    quote! {
        #(#cfgs)*
        const _: () = {
            #[deprecated(note = #message)]
            const #defined: () = ();
            #used
        };
    }
}
