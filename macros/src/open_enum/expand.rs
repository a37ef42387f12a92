//! The code for an open enum.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{ItemEnum, parse_quote};

use super::ast::{OpenEnum, Variant};
use super::attr::{Kind, Wire};

/// The two `match` expressions that everything else is built on.
pub struct Tables {
    /// From `self` to its wire value.
    pub write: TokenStream,
    /// From `value` to its variant.
    pub read: TokenStream,
}

pub fn open_enum(open: &OpenEnum, tables: &Tables) -> TokenStream {
    let mut item = open.item.clone();
    if open.with_fields().next().is_none() && open.own_unknown().is_none() {
        item.variants.push(unknown(open.kind));
    }
    // Reported by `valid`; impls without the parameters would add the compiler's errors to ours.
    if !item.generics.params.is_empty() {
        return item.into_token_stream();
    }
    let impls = match open.kind {
        Kind::Integer => integer_impls(&item, tables),
        Kind::Text => text_impls(&item, tables),
    };
    let value_impls = value_impls(open);
    if has_deprecation(&item) {
        return quote!(#item #[allow(deprecated)] const _: () = { #impls #value_impls };);
    }
    quote!(#item #impls #value_impls)
}

fn has_deprecation(item: &ItemEnum) -> bool {
    let on_variants = item.variants.iter().flat_map(|variant| &variant.attrs);
    let mut attrs = item.attrs.iter().chain(on_variants);
    attrs.any(|attr| attr.path().is_ident("deprecated"))
}

fn unknown(kind: Kind) -> syn::Variant {
    let ty = match kind {
        Kind::Integer => quote!(::core::primitive::i64),
        Kind::Text => quote!(::std::string::String),
    };
    parse_quote! {
        #[doc = "A value that no other variant stands for, kept as it came."]
        Unknown(#ty)
    }
}

pub fn tables(open: &OpenEnum) -> Tables {
    let own = open.with_fields().next();
    let catch_all = own.map_or_else(|| quote!(Unknown), |own| own.ident.to_token_stream());
    let (mut write, mut read) = (TokenStream::new(), TokenStream::new());
    for variant in &open.known {
        let Variant { ident, cfgs, .. } = variant;
        let mut ident = ident.clone();
        ident.set_span(Span::call_site());
        let value = literal(&variant.value.wire);
        let values = variant.values().map(|value| literal(&value.wire));
        write.extend(quote!(#(#cfgs)* Self::#ident => #value,));
        read.extend(quote!(#(#cfgs)* #(#values)|* => Self::#ident,));
    }
    let (lend, keep) = match open.kind {
        Kind::Integer => (quote!(*value), quote!(value)),
        Kind::Text => (quote!(value), quote!(::core::convert::From::from(value))),
    };
    Tables {
        write: quote!(match self { #write Self::#catch_all(value) => #lend }),
        read: quote!(match value { #read _ => Self::#catch_all(#keep) }),
    }
}

fn literal(wire: &Wire) -> Literal {
    match wire {
        Wire::Integer(integer) => Literal::i64_unsuffixed(*integer),
        Wire::Text(text) => Literal::string(text),
    }
}

fn integer_impls(item: &ItemEnum, Tables { write, read }: &Tables) -> TokenStream {
    let ItemEnum { vis, ident, .. } = item;
    let i64 = quote!(::core::primitive::i64);
    quote! {
        impl #ident {
            #[doc = "The value on the wire."]
            #[inline]
            #[must_use]
            #vis const fn as_i64(&self) -> #i64 {
                #write
            }
        }

        #[automatically_derived]
        impl ::core::convert::From<#i64> for #ident {
            #[inline]
            fn from(value: #i64) -> Self {
                #read
            }
        }

        #[automatically_derived]
        impl ::core::convert::From<#ident> for #i64 {
            #[inline]
            fn from(value: #ident) -> Self {
                value.as_i64()
            }
        }

        #[automatically_derived]
        impl ::core::str::FromStr for #ident {
            type Err = ::core::num::ParseIntError;

            #[inline]
            fn from_str(text: &::core::primitive::str) -> ::core::result::Result<Self, ::core::num::ParseIntError> {
                text.parse::<#i64>().map(::core::convert::From::from)
            }
        }
    }
}

fn text_impls(item: &ItemEnum, Tables { write, read }: &Tables) -> TokenStream {
    let ItemEnum { vis, ident, .. } = item;
    let (str, string) = (
        quote!(::core::primitive::str),
        quote!(::std::string::String),
    );
    quote! {
        impl #ident {
            #[doc = "The value on the wire."]
            #[inline]
            #[must_use]
            #vis fn as_str(&self) -> &#str {
                #write
            }
        }

        #[automatically_derived]
        impl ::core::convert::From<&#str> for #ident {
            #[inline]
            fn from(value: &#str) -> Self {
                #read
            }
        }

        #[automatically_derived]
        impl ::core::convert::From<#string> for #ident {
            #[inline]
            fn from(value: #string) -> Self {
                ::core::convert::From::from(value.as_str())
            }
        }

        #[automatically_derived]
        impl ::core::convert::From<#ident> for #string {
            #[inline]
            fn from(value: #ident) -> Self {
                ::core::convert::From::from(value.as_str())
            }
        }

        #[automatically_derived]
        impl ::core::str::FromStr for #ident {
            type Err = ::core::convert::Infallible;

            #[inline]
            fn from_str(text: &#str) -> ::core::result::Result<Self, ::core::convert::Infallible> {
                ::core::result::Result::Ok(::core::convert::From::from(text))
            }
        }
    }
}

/// Display and serde, which treat the enum as its wire value.
fn value_impls(open: &OpenEnum) -> TokenStream {
    let (ident, kaifang) = (&open.item.ident, &open.runtime);
    let serde = quote!(#kaifang::__private::serde);
    let (value, serialize, read) = match open.kind {
        Kind::Integer => (
            quote!(self.as_i64()),
            quote!(serialize_i64),
            quote!(read_integer_enum),
        ),
        Kind::Text => (
            quote!(self.as_str()),
            quote!(serialize_str),
            quote!(read_text_enum),
        ),
    };
    quote! {
        #[automatically_derived]
        impl ::core::fmt::Display for #ident {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&#value, formatter)
            }
        }

        #[automatically_derived]
        impl #serde::Serialize for #ident {
            fn serialize<__S: #serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                serializer.#serialize(#value)
            }
        }

        #[automatically_derived]
        impl<'de> #serde::Deserialize<'de> for #ident {
            fn deserialize<__D: #serde::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                #kaifang::__private::#read(deserializer)
            }
        }
    }
}
