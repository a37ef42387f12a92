//! The implementations, each of whose methods hands the fields to the runtime's engine.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::ast::{Field, Holds, Platform, SIGN_METHOD};
use super::declaration::Writer;
use super::reply::{Envelope, Reply};
use crate::runtime::optional;

pub fn impls(platform: &Platform) -> TokenStream {
    let (ident, kaifang) = (&platform.item.ident, &platform.keys.runtime);
    let writer = Writer::new(platform);
    let declaration = writer.declaration();
    let declared = quote!(<Self as #kaifang::platform::Declared>::DECLARATION);
    let required = required_methods(
        platform,
        [
            quote!(#declared.name),
            gateway(platform),
            text(&platform.fields[0], platform),
            secrets(platform),
            quote!(const { #declared.encoding() }),
            sign(platform, &writer, &declared),
            open(platform, &writer, &declared),
        ],
    );
    let (optional, with_sign_method) = (optional_methods(platform), with_sign_method(platform));
    quote! {
        #[automatically_derived]
        impl #kaifang::platform::Declared for #ident {
            const DECLARATION: &'static #kaifang::platform::Declaration = &#declaration;

            #with_sign_method
        }

        #[automatically_derived]
        impl #kaifang::Platform for #ident {
            #required

            fn auth(&self) -> #kaifang::Auth {
                #declared.auth
            }

            #optional
        }
    }
}

/// After a mistake: enough that the platform's uses raise no errors of their own.
pub fn fallback(platform: &Platform) -> TokenStream {
    let (ident, kaifang) = (&platform.item.ident, &platform.keys.runtime);
    let (impl_generics, type_generics, bounds) = platform.item.generics.split_for_impl();
    let methods = required_methods(platform, [(); 7].map(|()| quote!(::core::unreachable!())));
    quote!(impl #impl_generics #kaifang::Platform for #ident #type_generics #bounds { #methods })
}

fn required_methods(platform: &Platform, bodies: [TokenStream; 7]) -> TokenStream {
    let kaifang = &platform.keys.runtime;
    let [name, gateway, app_key, secrets, encoding, sign, open] = bodies;
    quote! {
        fn name(&self) -> &'static ::core::primitive::str { #name }

        fn gateway(&self) -> &::core::primitive::str { #gateway }

        fn app_key(&self) -> &::core::primitive::str { #app_key }

        fn secrets(&self) -> ::std::vec::Vec<&#kaifang::platform::Secret> { #secrets }

        fn encoding(&self) -> #kaifang::platform::Encoding { #encoding }

        fn sign(
            &self,
            __attempt: &#kaifang::platform::Attempt<'_>,
        ) -> ::core::result::Result<#kaifang::platform::HttpRequest, #kaifang::Error> { #sign }

        fn open<'a>(
            &self,
            __reply: &#kaifang::platform::Reply<'a>,
        ) -> ::core::result::Result<#kaifang::platform::Payload<'a>, #kaifang::Error> { #open }
    }
}

fn optional_methods(platform: &Platform) -> TokenStream {
    let (keys, kaifang) = (&platform.keys, &platform.keys.runtime);
    let mut methods = TokenStream::new();
    if let Some(budget) = &keys.daily_budget {
        let budget = optional(Some(budget.value.0));
        methods.extend(quote! {
            fn daily_budget(&self) -> ::core::option::Option<::core::primitive::u32> { #budget }
        });
    }
    if let Some(oauth) = &keys.oauth {
        // If the trait is not implemented, the compiler says so at the key.
        methods.extend(quote_spanned! {oauth.key.span()=>
            fn oauth(&self) -> ::core::option::Option<&dyn #kaifang::oauth::OAuth> {
                ::core::option::Option::Some(self)
            }
        });
    }
    if let Some(flags) = &keys.flags {
        let flags = &flags.value.0;
        methods.extend(quote!(fn flags(&self) -> &[&::core::primitive::str] { &[#(#flags),*] }));
    }
    methods
}

/// A field as a `&str`, which is empty if the field is not set.
fn text(field: &Field, platform: &Platform) -> TokenStream {
    let (name, kaifang) = (&field.ident, &platform.keys.runtime);
    let read = match field.holds {
        Holds::Secret => quote!(#kaifang::platform::Secret::expose),
        _ => {
            quote_spanned!(field.ty.span()=> ::core::convert::AsRef::<::core::primitive::str>::as_ref)
        }
    };
    if field.is_optional {
        quote!(self.#name.as_ref().map_or("", #read))
    } else {
        quote!(#read(&self.#name))
    }
}

fn gateway(platform: &Platform) -> TokenStream {
    let host = platform.keys.host.as_ref().map(|host| &host.value);
    let field = host.and_then(|host| platform.field(host.placeholders().next()?));
    field.map_or_else(|| host.to_token_stream(), |field| text(field, platform))
}

fn secrets(platform: &Platform) -> TokenStream {
    let secrets = platform
        .fields
        .iter()
        .filter(|it| it.holds == Holds::Secret);
    let secrets = secrets.map(|field| &field.ident);
    let kaifang = &platform.keys.runtime;
    quote! {
        let secrets: &[::core::option::Option<&#kaifang::platform::Secret>] =
            &[#(::core::convert::From::from(&self.#secrets)),*];
        ::core::iter::Iterator::collect(::core::iter::Iterator::filter_map(secrets.iter(), |it| *it))
    }
}

fn sign(platform: &Platform, writer: &Writer<'_>, declared: &TokenStream) -> TokenStream {
    let (kaifang, parts) = (&platform.keys.runtime, &writer.parts);
    let checked = platform
        .fields
        .iter()
        .filter(|it| it.keys.not_blank.is_some());
    let checks = checked.map(|field| {
        let (name, text) = (&field.name, text(field, platform));
        quote!(#kaifang::platform::Declaration::check_not_blank(#name, #text)?;)
    });
    let fields = writer.fields.iter().map(|field| text(field, platform));
    let hmac_key = optional(
        platform
            .hmac_key()
            .map(|Field { ident, .. }| quote!(&self.#ident)),
    );
    let sign_method = choices(platform).map_or(quote!(0), |(field, values)| {
        let indexes = 0..values.len();
        quote!(match self.#field { #(#values => #indexes,)* })
    });
    quote! {
        #(#checks)*
        #declared.sign(
            __attempt,
            &#parts::App { fields: &[#(#fields),*], hmac_key: #hmac_key, sign_method: #sign_method },
        )
    }
}

/// The field that chooses the sign method, and its values.
fn choices(platform: &Platform) -> Option<(&syn::Ident, Vec<&syn::Expr>)> {
    let field = platform.field(SIGN_METHOD)?;
    let values = platform.sign()?.choices.iter().map(|(when, _)| &when.value);
    Some((&field.ident, values.collect()))
}

fn with_sign_method(platform: &Platform) -> Option<TokenStream> {
    let (field, values) = choices(platform)?;
    Some(quote! {
        fn with_sign_method(mut self, index: ::core::primitive::usize) -> Self {
            self.#field = [#(#values),*][index];
            self
        }
    })
}

fn open(platform: &Platform, writer: &Writer<'_>, declared: &TokenStream) -> TokenStream {
    let envelope = match platform.keys.reply.as_ref().map(|reply| &reply.value) {
        Some(Reply::Function(function)) => {
            let first = function.path.segments.first();
            let receiver = first
                .is_some_and(|it| it.ident == "Self")
                .then(|| quote!(self,));
            return quote!(#function(#receiver __reply));
        }
        Some(Reply::Envelope(envelope)) => envelope.tokens(&writer.parts),
        None => Envelope::default().tokens(&writer.parts),
    };
    quote!(#declared.open(const { #envelope }, __reply))
}
