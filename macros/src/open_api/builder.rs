//! `new` and the setters.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Ident, Meta, Type};

use super::ast::{Field, Request};
use super::shape::{Shape, is_generic};
use crate::runtime::Runtime;

/// The most arguments that clippy accepts by default.
const FEW_ARGUMENTS: usize = 7;

pub fn constructor(request: &Request) -> TokenStream {
    let mut arguments = Vec::new();
    let mut values = TokenStream::new();
    let mut bounds = TokenStream::new();
    for field in &request.fields {
        let (name, cfgs) = (generated(&field.ident), &field.cfgs);
        let value = match field.shape() {
            Shape::Optional(_) => quote!(::core::option::Option::None),
            Shape::Marker => quote!(::core::marker::PhantomData),
            _ if field.keys.skip.is_some() => {
                let ty = &field.ty;
                if is_generic(ty, &request.item.generics) {
                    bounds.extend(quote!(#ty: ::core::default::Default,));
                }
                quote!(<#ty as ::core::default::Default>::default())
            }
            _ => {
                let (ty, value) = argument(&name, &field.ty, &request.keys.runtime);
                arguments.push(quote!(#(#cfgs)* #name: #ty));
                value
            }
        };
        values.extend(quote!(#(#cfgs)* #name: #value,));
    }
    let vis = request.visibility();
    // Only where it is needed, since a crate may forbid the lint.
    let allow =
        (arguments.len() > FEW_ARGUMENTS).then(|| quote!(#[allow(clippy::too_many_arguments)]));
    quote! {
        #allow
        #[doc = "Creates the request from its required fields, with the optional ones unset."]
        #[inline]
        #[must_use]
        #vis fn new(#(#arguments),*) -> Self where #bounds {
            Self { #values }
        }
    }
}

pub fn setters(request: &Request) -> TokenStream {
    let is_taken = |name: &str| {
        let mut fields = request.fields.iter();
        fields
            .any(|field| field.name == name && field.optional().is_some() && field.cfgs.is_empty())
    };
    let mut setters = TokenStream::new();
    for field in &request.fields {
        let Some(ty) = field.optional() else { continue };
        let name = match field.displaced_setter() {
            // Reported by `valid`; defining it twice would add the compiler's error to ours.
            Some(name) if is_taken(&name) => continue,
            Some(name) => Ident::new(&name, field.ident.span()),
            None => field.ident.clone(),
        };
        setters.extend(setter(request, &generated(&name), field, ty));
    }
    setters
}

fn setter(request: &Request, method: &Ident, field: &Field, ty: &Type) -> TokenStream {
    let Field { cfgs, docs, .. } = field;
    let name = generated(&field.ident);
    let vis = request.visibility();
    let (ty, value) = argument(&name, ty, &request.keys.runtime);
    let described = docs
        .iter()
        .any(|attr| matches!(&attr.meta, Meta::NameValue(meta) if meta.path.is_ident("doc")));
    let summary = (!described).then(|| {
        let text = format!("Sets `{}`.", field.name);
        quote!(#[doc = #text])
    });
    quote! {
        #(#cfgs)*
        #summary
        #(#docs)*
        #[inline]
        #[must_use]
        #vis fn #method(mut self, #name: #ty) -> Self {
            self.#name = ::core::option::Option::Some(#value);
            self
        }
    }
}

/// The type that a value of `ty` is taken as, and the expression that converts it.
fn argument(name: &Ident, ty: &Type, kaifang: &Runtime) -> (TokenStream, TokenStream) {
    match Shape::of(ty) {
        Shape::Text => (
            quote!(impl ::core::convert::Into<#ty>),
            quote!(::core::convert::Into::into(#name)),
        ),
        Shape::List(element) => {
            let (item, collect) = match Shape::of(element) {
                Shape::Text => (
                    quote!(impl ::core::convert::Into<#element>),
                    quote!(#kaifang::__private::convert_each),
                ),
                // `Into` would leave the type of `[1, 2]` open; `Borrow` settles it, and takes
                // a slice as well.
                Shape::Number | Shape::Bool => (
                    quote!(impl ::core::borrow::Borrow<#element>),
                    quote!(#kaifang::__private::copy_each),
                ),
                _ => (
                    element.to_token_stream(),
                    quote!(::core::iter::FromIterator::from_iter),
                ),
            };
            (
                quote!(impl ::core::iter::IntoIterator<Item = #item>),
                quote!(#collect(#name)),
            )
        }
        _ => (ty.to_token_stream(), name.to_token_stream()),
    }
}

/// The same name in the same place, but marked as the macro's: an editor still finds the field
/// from its setter, and lints do not blame the user for an unused setter.
pub fn generated(ident: &Ident) -> Ident {
    let mut ident = ident.clone();
    ident.set_span(Span::call_site().located_at(ident.span()));
    ident
}
