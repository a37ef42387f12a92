//! The code for a request with a mistake: enough that its uses raise no errors of their own.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Data, Error, Fields};

use super::ast::Request;
use super::built_in::EXAMPLE;
use super::platform::Platform;
use super::{builder, expand, paged};

pub fn other_item(item: &TokenStream) -> TokenStream {
    let message = "`#[open_api]` goes on a struct with named fields";
    let error = Error::new(Span::call_site(), message).into_compile_error();
    quote!(#error #item)
}

pub fn request(request: &Request) -> TokenStream {
    let (item, kaifang) = (&request.item, &request.keys.runtime);
    let (vis, ident) = (request.visibility(), &item.ident);
    let generics = expand::bounded_generics(request);
    let (impl_generics, type_generics, bounds) = generics.split_for_impl();
    let response = expand::response(request);
    // The impl needs some platform. `call` and `sign` do not, and take any client.
    let platform = request.keys.platform.as_ref().map_or_else(
        || Platform::BuiltIn(EXAMPLE).ty(kaifang),
        |platform| platform.value.ty(kaifang),
    );
    let constructor = match &item.data {
        Data::Struct(data) if !matches!(data.fields, Fields::Unnamed(_)) => {
            Some(builder::constructor(request))
        }
        _ => None,
    };
    let setters = builder::setters(request);
    let paged = request.keys.paged.as_ref().map(|keys| {
        let items = paged::fallback_items(request, &keys.value);
        quote!(impl #impl_generics #kaifang::paging::Paged for #ident #type_generics #bounds { #items })
    });
    quote! {
        #item

        impl #impl_generics #kaifang::Request for #ident #type_generics #bounds {
            type Platform = #platform;
            type Response = #response;
            const ENDPOINT: #kaifang::Endpoint = #kaifang::Endpoint::new("");

            fn write_params(&self, _: &mut #kaifang::__private::Writer) {}
        }

        #paged

        impl #impl_generics #ident #type_generics #bounds {
            #constructor
            #setters

            #vis fn call(
                &self,
                _: &#kaifang::Client<impl #kaifang::Platform>,
            ) -> #kaifang::Call<#response> {
                ::core::unreachable!()
            }

            #vis fn sign(
                &self,
                _: &#kaifang::Client<impl #kaifang::Platform>,
                _: #kaifang::Timestamp,
            ) -> ::core::result::Result<#kaifang::SignedRequest, #kaifang::Error> {
                ::core::unreachable!()
            }
        }
    }
}
