//! The attributes of `kaifang`, which re-exports them. Depend on that crate, not on this one.

// Each attribute is a pipeline with one file per stage: `attr` reads the keys, `ast` puts them
// together with the item, `valid` looks for mistakes, and `expand` writes the code. After a
// mistake `fallback` writes just enough for the rest of the user's crate to compile.

mod keys;
mod mistakes;
mod open_api;
mod open_enum;

use proc_macro::TokenStream;

/// Declares a struct as the request of one method of one platform.
#[proc_macro_attribute]
pub fn open_api(keys: TokenStream, item: TokenStream) -> TokenStream {
    open_api::expand(keys.into(), &item.into()).into()
}

/// Gives an enum its wire values, and keeps a value that it does not know.
#[proc_macro_attribute]
pub fn open_enum(keys: TokenStream, item: TokenStream) -> TokenStream {
    open_enum::expand(keys.into(), &item.into()).into()
}
