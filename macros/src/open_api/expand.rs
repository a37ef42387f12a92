//! The code for a request without mistakes.
//!
//! A crate may declare thousands of requests and call ten. Every function here is `#[inline]`,
//! so that the compiler generates machine code only for those that are called.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, Data, DeriveInput, Generics, Ident, LitStr, Meta, parse_quote};

use super::ast::{Field, Request};
use super::attr::{FieldKeys, StructKeys};
use super::builder::{self, generated};
use super::built_in::{Order, Spelling};
use super::limit::Bound;
use super::platform::Platform;
use super::shape::is_generic;

const CALL_DOC: &str = "Signs the request, sends it and decodes the reply, when awaited.";
const SIGN_DOC: &str = "\
The HTTP request that `call` would send at the time `at`. Does no I/O.

# Errors

If a value cannot be sent, or the client lacks a token that the method needs.";

pub fn request(request: &Request, platform: &Platform, method: &LitStr) -> TokenStream {
    let item = &request.item;
    let (vis, ident) = (request.visibility(), &item.ident);
    let generics = bounded_generics(request);
    let (impl_generics, type_generics, bounds) = generics.split_for_impl();
    let alias = doc_alias(item, method);
    let allowed = allowed_lints(item);
    let response = response(request);
    let endpoint = endpoint(method, &request.keys);
    let puts = puts(request);
    let constructor = builder::constructor(request);
    let setters = builder::setters(request);
    quote! {
        #alias
        #item

        #allowed
        #[automatically_derived]
        impl #impl_generics ::kaifang::Request for #ident #type_generics #bounds {
            type Platform = #platform;
            type Response = #response;
            const ENDPOINT: ::kaifang::Endpoint = #endpoint;

            #[inline]
            fn write_params(&self, writer: &mut ::kaifang::__private::Writer) {
                #puts
            }
        }

        #allowed
        impl #impl_generics #ident #type_generics #bounds {
            #constructor
            #setters

            #[doc = #CALL_DOC]
            #[inline]
            #vis fn call(&self, client: &::kaifang::Client<#platform>) -> ::kaifang::Call<#response> {
                ::kaifang::__private::call(self, client)
            }

            #[doc = #SIGN_DOC]
            #[inline]
            #vis fn sign(
                &self,
                client: &::kaifang::Client<#platform>,
                at: ::kaifang::Timestamp,
            ) -> ::core::result::Result<::kaifang::SignedRequest, ::kaifang::Error> {
                ::kaifang::__private::sign(self, client, at)
            }
        }
    }
}

pub fn response(request: &Request) -> TokenStream {
    request.keys.response.as_ref().map_or_else(
        || quote!(::kaifang::Value),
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
fn allowed_lints(item: &DeriveInput) -> TokenStream {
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
    let sendable = if takes_files(request) {
        quote!(Param)
    } else {
        quote!(Data)
    };
    for ty in request.params().map(Field::value_type) {
        if is_generic(ty, declared) {
            bounds.push(parse_quote!(#ty: ::kaifang::__private::#sendable));
        }
    }
    let response = request.keys.response.as_ref().map(|keyed| &keyed.value);
    if let Some(ty) = response.filter(|ty| is_generic(ty, declared)) {
        bounds.push(parse_quote! {
            #ty: ::kaifang::__private::serde::de::DeserializeOwned + ::core::marker::Send + 'static
        });
    }
    generics
}

fn endpoint(method: &LitStr, keys: &StructKeys) -> TokenStream {
    let variant = |name| Ident::new(name, Span::call_site());
    let mut tokens = quote!(::kaifang::Endpoint::new(#method));
    if keys.idempotent.is_some() {
        tokens.extend(quote!(.idempotent()));
    }
    if let Some(auth) = &keys.auth {
        let auth = variant(auth.value);
        tokens.extend(quote!(.with_auth(::kaifang::Auth::#auth)));
    }
    if let Some(verb) = &keys.verb {
        let verb = variant(verb.value);
        tokens.extend(quote!(.with_verb(::kaifang::Verb::#verb)));
    }
    if let Some(version) = &keys.version {
        let version = Literal::u32_unsuffixed(version.value.0);
        tokens.extend(quote!(.with_version(#version)));
    }
    if let Some(scope) = &keys.scope {
        let scope = &scope.value;
        tokens.extend(quote!(.with_scope(#scope)));
    }
    if keys.whole_reply.is_some() {
        tokens.extend(quote!(.whole_reply()));
    }
    tokens
}

/// Whether the user's own platform does is left for the runtime to check.
fn takes_files(request: &Request) -> bool {
    request
        .built_in()
        .is_none_or(|platform| platform.takes_files)
}

fn puts(request: &Request) -> TokenStream {
    let platform = request.built_in();
    let spelling = platform.map(|platform| platform.spelling);
    let mut fields: Vec<&Field> = request.params().collect();
    if let Some(platform) = platform.filter(|platform| platform.order == Order::ByName) {
        fields.sort_by_cached_key(|field| field.wire_name(platform.spelling));
    }
    let put = |field: &Field| {
        let (ident, cfgs, ty) = (generated(&field.ident), &field.cfgs, field.value_type());
        let name = wire_name(field, spelling);
        let rules = rules(&field.keys);
        let put = match (takes_files(request), field.optional()) {
            (true, None) => quote!(field),
            (true, Some(_)) => quote!(optional_field),
            (false, None) => quote!(data),
            (false, Some(_)) => quote!(optional_data),
        };
        quote!(#(#cfgs)* writer #rules.#put::<#ty>(#name, &self.#ident);)
    };
    let asked = spelling
        .is_none()
        .then(|| quote!(let camel_case = writer.is_camel_case();));
    asked
        .into_iter()
        .chain(fields.into_iter().map(put))
        .collect()
}

/// Without a spelling, the platform is the user's own, and chooses one at run time.
fn wire_name(field: &Field, spelling: Option<Spelling>) -> TokenStream {
    if let Some(spelling) = spelling {
        return field.wire_name(spelling).into_token_stream();
    }
    let plain = field.wire_name(Spelling::AsWritten);
    let camel = field.wire_name(Spelling::CamelCase);
    quote!(if camel_case { #camel } else { #plain })
}

fn rules(keys: &FieldKeys) -> Option<TokenStream> {
    let mut rules = TokenStream::new();
    if keys.json.is_some() {
        rules.extend(quote!(.json()));
    }
    for bound in [&keys.min, &keys.max].into_iter().flatten() {
        let key = generated(&bound.key);
        rules.extend(match &bound.value {
            Bound::Whole(whole) => quote!(.#key(#whole)),
            Bound::Decimal(digits) => {
                let key = format_ident!("{key}_decimal");
                quote!(.#key(#digits))
            }
        });
    }
    for size in [&keys.max_len, &keys.max_items].into_iter().flatten() {
        let (key, most) = (generated(&size.key), Literal::u32_unsuffixed(size.value.0));
        rules.extend(quote!(.#key(#most)));
    }
    (!rules.is_empty()).then(|| quote!(.rules(::kaifang::__private::Rules::NONE #rules)))
}
