//! The body of `write_params`: a statement for each field.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Ident, WherePredicate, parse_quote};

use super::ast::{Field, Request, Spelling};
use super::builder::generated;
use super::limit::Bound;
use super::{foreign, from_serde};

pub fn puts(request: &Request) -> TokenStream {
    let fields: Vec<&Field> = request.params().collect();
    let mut body = TokenStream::new();
    if request
        .named_params()
        .any(|field| camel_name(field).is_some())
    {
        body.extend(quote!(let camel_case = writer.is_camel_case();));
    }
    // Only a flattened value brings names that `valid` has not seen.
    if fields.iter().any(|field| field.keys.flatten.is_some()) {
        body.extend(quote!(writer.refuse_clashes();));
    }
    body.extend(fields.into_iter().map(|field| put(request, field)));
    // Or the compiler would call a skipped field dead, unless the user reads it.
    for Field { ident, cfgs, .. } in request
        .fields
        .iter()
        .filter(|field| field.keys.skip.is_some())
    {
        let ident = generated(ident);
        body.extend(quote!(#(#cfgs)* let _ = &self.#ident;));
    }
    body
}

/// The bound under which [`put`] compiles for a generic field.
pub fn sendable(request: &Request, field: &Field) -> WherePredicate {
    let kaifang = &request.keys.runtime;
    let (ty, bound) = match field.keys.flatten {
        Some(_) => (&field.ty, quote!(Members)),
        None => (field.value_type(), quote!(Param)),
    };
    parse_quote!(#ty: #kaifang::__private::#bound)
}

fn put(request: &Request, field: &Field) -> TokenStream {
    let Field { keys, cfgs, .. } = field;
    let ident = generated(&field.ident);
    let name = match keys.flatten {
        // Only errors show it.
        Some(_) => field.name.to_token_stream(),
        None => wire_name(field),
    };
    let rules = rules(request, field);
    let call = match (&keys.serialize_with, &keys.flatten) {
        (Some(function), flatten) => {
            let function = &function.value;
            let method = flatten
                .as_ref()
                .map_or(quote!(put_with), |_| quote!(flatten_with));
            quote!(#method(#name, &|__serializer| #function(&self.#ident, __serializer)))
        }
        (None, Some(_)) => {
            let ty = &field.ty;
            quote!(flatten::<#ty>(#name, &self.#ident))
        }
        (None, None) => {
            let ty = field.value_type();
            let method = field
                .optional()
                .map_or(quote!(field), |_| quote!(optional_field));
            quote!(#method::<#ty>(#name, &self.#ident))
        }
    };
    quote!(#(#cfgs)* writer #rules.#call;)
}

/// The platform chooses the spelling.
fn wire_name(field: &Field) -> TokenStream {
    let plain = field.wire_name(Spelling::AsWritten);
    match camel_name(field) {
        Some(camel) => quote!(if camel_case { #camel } else { #plain }),
        None => plain.into_token_stream(),
    }
}

/// The name in camel case, where that is another.
fn camel_name(field: &Field) -> Option<String> {
    let camel = field.wire_name(Spelling::CamelCase);
    (camel != field.wire_name(Spelling::AsWritten)).then_some(camel)
}

fn rules(request: &Request, field: &Field) -> Option<TokenStream> {
    let (keys, kaifang) = (&field.keys, &request.keys.runtime);
    let mut rules = TokenStream::new();
    if foreign::holds_instants(field) {
        rules.extend(quote!(.instants()));
    }
    if let Some(empty) = &keys.empty {
        let empty = Ident::new(empty.value, Span::call_site());
        rules.extend(quote!(.empty(#kaifang::Empty::#empty)));
    } else if holds_cursor(request, field) || from_serde::skips_if_empty(field, request) {
        rules.extend(quote!(.may_vanish()));
    }
    if keys.json.is_some() {
        rules.extend(quote!(.json()));
    }
    if let Some(time) = &keys.time {
        let format = Ident::new(time.value, Span::call_site());
        rules.extend(quote!(.time(#kaifang::platform::TimeFormat::#format)));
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
    for size in [&keys.max_len, &keys.max_bytes, &keys.max_items]
        .into_iter()
        .flatten()
    {
        let (key, most) = (generated(&size.key), Literal::u32_unsuffixed(size.value.0));
        rules.extend(quote!(.#key(#most)));
    }
    (!rules.is_empty()).then(|| quote!(.rules(#kaifang::__private::Rules::NONE #rules)))
}

/// The cursor of a list's first page is empty, and means no more than that.
fn holds_cursor(request: &Request, field: &Field) -> bool {
    let paged = request.keys.paged.as_ref();
    let cursor = paged.and_then(|paged| paged.value.cursor.as_ref());
    cursor
        .and_then(|cursor| cursor.value.0.first())
        .is_some_and(|step| step.ident == field.ident)
}
