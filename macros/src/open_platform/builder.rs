//! `new`, and a setter for each optional credential and for the sign method.

use proc_macro2::TokenStream;
use quote::quote;

use super::ast::{Field, Holds, Platform};

pub fn functions(platform: &Platform) -> Option<TokenStream> {
    platform.fields.first()?;
    let (ident, vis) = (&platform.item.ident, &platform.item.vis);
    let (impl_generics, type_generics, bounds) = platform.item.generics.split_for_impl();
    let arguments = platform.fields.iter().filter(|it| platform.is_argument(it));
    let arguments = arguments.map(|field| argument(field, platform));
    let values = platform.fields.iter().map(|field| {
        let (name, value) = (&field.ident, first_value(field, platform));
        quote!(#name: #value)
    });
    let setters = platform.fields.iter().filter_map(|it| setter(it, platform));
    Some(quote! {
        impl #impl_generics #ident #type_generics #bounds {
            /// An app with these credentials, less the white space that pasting adds around them.
            #[must_use]
            #vis fn new(#(#arguments),*) -> Self {
                Self { #(#values),* }
            }

            #(#setters)*
        }
    })
}

fn argument(field: &Field, platform: &Platform) -> TokenStream {
    let kaifang = &platform.keys.runtime;
    let Field { ident, ty, .. } = field;
    match field.holds {
        Holds::Text => quote!(#ident: impl ::core::convert::Into<::std::string::String>),
        Holds::Secret => quote!(#ident: impl ::core::convert::Into<#kaifang::platform::Secret>),
        Holds::Other => quote!(#ident: #ty),
    }
}

fn converted(field: &Field, platform: &Platform) -> TokenStream {
    let (name, kaifang) = (&field.ident, &platform.keys.runtime);
    let secret = quote!(#kaifang::platform::Secret);
    match field.holds {
        Holds::Secret => quote!(::core::convert::Into::into(#name)),
        Holds::Text => quote! {
            ::std::borrow::ToOwned::to_owned(#secret::trim(&::core::convert::Into::into(#name)))
        },
        Holds::Other => quote!(#name),
    }
}

fn first_value(field: &Field, platform: &Platform) -> TokenStream {
    let first_choice = platform.sign().and_then(|sign| sign.choices.first());
    let first_choice = first_choice.filter(|_| platform.is_sign_method(field));
    match field
        .keys
        .default
        .as_ref()
        .or(first_choice.map(|(when, _)| when))
    {
        Some(default) => {
            let value = &default.value;
            match field.holds {
                Holds::Text if !field.is_optional => quote!(::core::convert::Into::into(#value)),
                _ => quote!(#value),
            }
        }
        None if field.is_optional => quote!(::core::option::Option::None),
        None => converted(field, platform),
    }
}

fn setter(field: &Field, platform: &Platform) -> Option<TokenStream> {
    let Field { ident, docs, .. } = field;
    let value = converted(field, platform);
    let (summary, value) = if platform.is_sign_method(field) {
        ("Chooses how requests are signed.".to_owned(), value)
    } else if field.is_optional && field.holds != Holds::Other {
        let value = quote!(::core::option::Option::Some(#value));
        (format!("Sets `{}`.", field.name), value)
    } else {
        return None;
    };
    let (vis, argument) = (&platform.item.vis, argument(field, platform));
    let summary = docs.is_empty().then(|| quote!(#[doc = #summary]));
    Some(quote! {
        #summary
        #(#docs)*
        #[must_use]
        #vis fn #ident(mut self, #argument) -> Self {
            self.#ident = #value;
            self
        }
    })
}
