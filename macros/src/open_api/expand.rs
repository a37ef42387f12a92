//! The code for a request without mistakes.
//!
//! A crate may declare thousands of requests and call ten. Every function here is `#[inline]`,
//! so that the compiler generates machine code only for those that are called.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, Data, DeriveInput, Generics, LitStr, Meta, parse_quote};

use super::ast::{Request, Spelling};
use super::platform::Platform;
use super::shape::is_generic;
use super::{builder, paged, params, success};
use crate::runtime::variant;

const CALL_DOC: &str = "Signs the request, sends it and decodes the reply, when awaited.";
const SIGN_DOC: &str = "\
The HTTP request that `call` would send at the time `at`. Does no I/O.

# Errors

If a value cannot be sent, or the client lacks a token that the method needs.";

pub fn request(request: &Request, platform: &Platform, method: &LitStr) -> TokenStream {
    let (item, kaifang) = (&request.item, &request.keys.runtime);
    let platform = platform.ty(kaifang);
    let (vis, ident) = (request.visibility(), &item.ident);
    let generics = bounded_generics(request);
    let (impl_generics, type_generics, bounds) = generics.split_for_impl();
    let alias = doc_alias(item, method);
    let allowed = allowed_lints(item);
    let response = response(request);
    let endpoint = endpoint(method, request);
    let success = success::calls(request);
    let puts = params::puts(request);
    let constructor = builder::constructor(request);
    let setters = builder::setters(request);
    let paged = request.keys.paged.as_ref().map(|keys| {
        let items = paged::impl_items(request, &keys.value);
        let accessors = paged::accessors(request, &keys.value);
        quote! {
            #allowed
            impl #impl_generics #ident #type_generics #bounds {
                #accessors
            }

            #allowed
            #[automatically_derived]
            impl #impl_generics #kaifang::paging::Paged for #ident #type_generics #bounds {
                #items
            }
        }
    });
    quote! {
        #alias
        #item

        #allowed
        #[automatically_derived]
        impl #impl_generics #kaifang::Request for #ident #type_generics #bounds {
            type Platform = #platform;
            type Response = #response;
            const ENDPOINT: #kaifang::Endpoint = #endpoint #success;

            #[inline]
            fn write_params(&self, writer: &mut #kaifang::__private::Writer) {
                #puts
            }
        }

        #paged

        #allowed
        impl #impl_generics #ident #type_generics #bounds {
            #constructor
            #setters

            #[doc = #CALL_DOC]
            #[inline]
            #vis fn call(&self, client: &#kaifang::Client<#platform>) -> #kaifang::Call<#response> {
                #kaifang::__private::call(self, client)
            }

            #[doc = #SIGN_DOC]
            #[inline]
            #vis fn sign(
                &self,
                client: &#kaifang::Client<#platform>,
                at: #kaifang::Timestamp,
            ) -> ::core::result::Result<#kaifang::SignedRequest, #kaifang::Error> {
                #kaifang::__private::sign(self, client, at)
            }
        }
    }
}

pub fn response(request: &Request) -> TokenStream {
    let kaifang = &request.keys.runtime;
    request.keys.response.as_ref().map_or_else(
        || quote!(#kaifang::Value),
        |response| response.value.to_token_stream(),
    )
}

/// Lets rustdoc's search find the struct by its method, where the compiler accepts that alias.
fn doc_alias(item: &DeriveInput, method: &LitStr) -> Option<TokenStream> {
    let name = method.value();
    let has_it = |attr: &Attribute| match &attr.meta {
        Meta::List(list) if list.path.is_ident("doc") => {
            list.tokens.to_string().contains(&format!("{name:?}"))
        }
        _ => false,
    };
    let refused = name.contains(|c: char| c.is_whitespace() || c == '"' || c == '\'')
        || item.ident == name
        || item.attrs.iter().any(has_it);
    (!refused).then(|| quote!(#[doc(alias = #name)]))
}

/// The impls repeat the fields' names and types, so what is allowed there is allowed here.
pub fn allowed_lints(item: &DeriveInput) -> TokenStream {
    let fields = match &item.data {
        Data::Struct(data) => Some(&data.fields),
        _ => None,
    };
    let on_fields = fields.into_iter().flatten().flat_map(|field| &field.attrs);
    let allow = |attr: &Attribute| match &attr.meta {
        meta if meta.path().is_ident("deprecated") => Some(quote!(#[allow(deprecated)])),
        Meta::List(list) if list.path.is_ident("allow") || list.path.is_ident("expect") => {
            let lints = &list.tokens;
            Some(quote!(#[allow(#lints)]))
        }
        _ => None,
    };
    item.attrs
        .iter()
        .chain(on_fields)
        .filter_map(allow)
        .collect()
}

/// The struct's generics, with what its generic fields need to be sent and its response read.
pub fn bounded_generics(request: &Request) -> Generics {
    let declared = &request.item.generics;
    let mut generics = declared.clone();
    let bounds = &mut generics.make_where_clause().predicates;
    let kaifang = &request.keys.runtime;
    for field in request.params() {
        // A function says for itself what it needs.
        if field.keys.serialize_with.is_none() && is_generic(&field.ty, declared) {
            bounds.push(params::sendable(request, field));
        }
    }
    let response = request.keys.response.as_ref().map(|keyed| &keyed.value);
    if let Some(ty) = response.filter(|ty| is_generic(ty, declared)) {
        bounds.push(parse_quote! {
            #ty: #kaifang::__private::serde::de::DeserializeOwned + ::core::marker::Send + 'static
        });
    }
    generics
}

fn endpoint(method: &LitStr, request: &Request) -> TokenStream {
    let (keys, kaifang) = (&request.keys, &request.keys.runtime);
    let mut tokens = quote!(#kaifang::Endpoint::new(#method));
    if keys.idempotent.is_some() {
        tokens.extend(quote!(.idempotent()));
    }
    if let Some(auth) = &keys.auth {
        let auth = variant(auth.value);
        tokens.extend(quote!(.with_auth(#kaifang::Auth::#auth)));
    }
    if let Some(verb) = &keys.verb {
        let verb = variant(verb.value);
        tokens.extend(quote!(.with_verb(#kaifang::Verb::#verb)));
    }
    if let Some(version) = &keys.version {
        let version = Literal::u32_unsuffixed(version.value.0);
        tokens.extend(quote!(.with_version(#version)));
    }
    if let Some(service) = &keys.service {
        let service = &service.value;
        tokens.extend(quote!(.with_service(#service)));
    }
    // The platform chooses the spelling.
    let in_query = request.params().filter(|field| field.keys.query.is_some());
    let spellings = [Spelling::AsWritten, Spelling::CamelCase];
    let in_query: Vec<_> = in_query
        .flat_map(|field| spellings.map(|it| field.wire_name(it)))
        .collect();
    if !in_query.is_empty() {
        tokens.extend(quote!(.with_query(&[#(#in_query),*])));
    }
    if let Some(scope) = &keys.scope {
        let scope = &scope.value;
        tokens.extend(quote!(.with_scope(#scope)));
    }
    if keys.whole_reply.is_some() {
        tokens.extend(quote!(.whole_reply()));
    }
    if let Some(payload) = &keys.payload {
        let path = &payload.value;
        tokens.extend(quote!(.with_payload(#path)));
    }
    if let Some(marks) = &keys.marks {
        let names = &marks.value.0;
        tokens.extend(quote!(.with_marks(&[#(#names),*])));
    }
    tokens
}
