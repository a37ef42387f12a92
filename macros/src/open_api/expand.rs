//! The code for a request without mistakes.
//!
//! A crate may declare thousands of requests and call ten. Every function here is `#[inline]`,
//! so that the compiler generates machine code only for those that are called.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, Data, DeriveInput, Generics, Ident, LitStr, Meta, parse_quote};

use super::ast::{Field, Request};
use super::attr::{Endpoint, FieldKeys};
use super::builder::{self, generated};
use super::limit::Bound;
use super::platform::{Layout, Platform};
use super::shape::is_generic;

/// What fills in the `Request` impl.
pub struct Contract {
    pub generics: Generics,
    pub platform: TokenStream,
    pub response: TokenStream,
    pub endpoint: TokenStream,
    pub puts: TokenStream,
}

pub fn request(request: &Request, endpoint: &Endpoint) -> TokenStream {
    let item = &request.item;
    let alias = doc_alias(item, &endpoint.method);
    let response = endpoint.options.response.as_ref().map_or_else(
        || quote!(::kaifang::Value),
        |response| response.value.to_token_stream(),
    );
    let contract = Contract {
        generics: bounded_generics(request, endpoint),
        platform: endpoint.platform.to_token_stream(),
        response,
        endpoint: endpoint_const(endpoint),
        puts: puts(request, &endpoint.platform),
    };
    let impls = impls(request, &contract, &builder::constructor(request));
    quote!(#alias #item #impls)
}

pub fn impls(request: &Request, contract: &Contract, constructor: &TokenStream) -> TokenStream {
    let DeriveInput { vis, ident, .. } = &request.item;
    let Contract {
        generics,
        platform,
        response,
        endpoint,
        puts,
    } = contract;
    let (impl_generics, type_generics, bounds) = generics.split_for_impl();
    let allowed = allowed_lints(&request.item);
    let setters = builder::setters(request);
    quote! {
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

            #[doc = "Signs the request, sends it and decodes the reply, when awaited."]
            #[inline]
            #vis fn call(&self, client: &::kaifang::Client<#platform>) -> ::kaifang::Call<#response> {
                client.call(self)
            }

            #[doc = "The HTTP request that `call` would send at the time `at`. Does no I/O."]
            #[inline]
            #vis fn sign(
                &self,
                client: &::kaifang::Client<#platform>,
                at: ::kaifang::Timestamp,
            ) -> ::core::result::Result<::kaifang::SignedRequest, ::kaifang::Error> {
                client.sign(self, at)
            }
        }
    }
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
fn bounded_generics(request: &Request, endpoint: &Endpoint) -> Generics {
    let declared = &request.item.generics;
    let mut generics = declared.clone();
    let bounds = &mut generics.make_where_clause().predicates;
    for ty in request.params().map(Field::value_type) {
        if is_generic(ty, declared) {
            bounds.push(parse_quote!(#ty: ::kaifang::__private::Param));
        }
    }
    let response = endpoint.options.response.as_ref().map(|keyed| &keyed.value);
    if let Some(ty) = response.filter(|ty| is_generic(ty, declared)) {
        bounds.push(parse_quote!(#ty: ::kaifang::__private::Readable));
    }
    generics
}

fn endpoint_const(endpoint: &Endpoint) -> TokenStream {
    let Endpoint {
        method, options, ..
    } = endpoint;
    let variant = |name| Ident::new(name, Span::call_site());
    let mut tokens = quote!(::kaifang::Endpoint::new(#method));
    if options.idempotent.is_some() {
        tokens.extend(quote!(.idempotent()));
    }
    if let Some(auth) = &options.auth {
        let auth = variant(auth.value);
        tokens.extend(quote!(.with_auth(::kaifang::Auth::#auth)));
    }
    if let Some(verb) = &options.verb {
        let verb = variant(verb.value);
        tokens.extend(quote!(.with_verb(::kaifang::Verb::#verb)));
    }
    if let Some(version) = &options.version {
        let version = Literal::u32_unsuffixed(version.value.0);
        tokens.extend(quote!(.with_version(#version)));
    }
    if let Some(scope) = &options.scope {
        let scope = &scope.value;
        tokens.extend(quote!(.with_scope(#scope)));
    }
    if options.whole_reply.is_some() {
        tokens.extend(quote!(.whole_reply()));
    }
    tokens
}

fn puts(request: &Request, platform: &Platform) -> TokenStream {
    let layout = platform.built_in().map(|platform| platform.layout);
    let mut fields: Vec<&Field> = request.params().collect();
    // In the order of the signature, which saves sorting them on every call.
    if layout == Some(Layout::Flat) {
        fields.sort_by_cached_key(|field| field.wire_name(Layout::Flat));
    }
    let put = |field: &Field| {
        let (ident, cfgs) = (generated(&field.ident), &field.cfgs);
        let name = wire_name(field, layout);
        let rules = rules(&field.keys);
        let put = if field.optional().is_some() {
            quote!(put_optional)
        } else {
            quote!(put)
        };
        quote! {
            #(#cfgs)* {
                let name = #name;
                writer #rules.#put(name, &self.#ident);
            }
        }
    };
    fields.into_iter().map(put).collect()
}

/// Without a layout, the platform is the user's own, and it is asked which spelling it wants.
fn wire_name(field: &Field, layout: Option<Layout>) -> TokenStream {
    if let Some(layout) = layout {
        return field.wire_name(layout).into_token_stream();
    }
    let plain = field.wire_name(Layout::Json);
    let camel = field.wire_name(Layout::CamelCaseJson);
    quote!(if writer.is_camel_case() { #camel } else { #plain })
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
