//! The code for a request with a mistake: enough that its uses raise no errors of their own.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Data, Error, Fields};

use super::ast::Request;
use super::builder;
use super::expand::{self, Contract};

pub fn other_item(item: &TokenStream) -> TokenStream {
    let message = "`#[open_api]` goes on a struct with named fields";
    let error = Error::new(Span::call_site(), message).into_compile_error();
    quote!(#error #item)
}

pub fn request(request: &Request, mistake: Option<&Error>) -> TokenStream {
    let item = &request.item;
    // The platform and the response may be just what is wrong, so the error stands in for both.
    // The compiler prints an error once however often it is repeated, and lets a type that is an
    // error match any other.
    let unknown = mistake.map(Error::to_compile_error).unwrap_or_default();
    let contract = Contract {
        generics: item.generics.clone(),
        platform: unknown.clone(),
        response: unknown,
        endpoint: quote!(::kaifang::Endpoint::new("")),
        puts: TokenStream::new(),
    };
    let constructor = match &item.data {
        Data::Struct(data) if !matches!(data.fields, Fields::Unnamed(_)) => {
            builder::constructor(request)
        }
        _ => TokenStream::new(),
    };
    let impls = expand::impls(request, &contract, &constructor);
    quote!(#item #impls)
}
