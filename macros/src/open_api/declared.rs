//! The checks that need the platform's declaration.
//!
//! One macro cannot read another's input, so these are calls in a `const`, which the compiler runs.
//! Each call has the span of the token that it is about.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, LitStr, Type};

use super::ast::{Field, Request, Spelling};
use super::built_in::BUILT_IN;
use super::platform::{Platform, names};
use super::shape::{Shape, is_generic, ungrouped};
use crate::keys::key_of;
use crate::mistakes::{as_text, suggest};
use crate::runtime::{optional, variant};

/// What every request is checked for. It is one `const`, since a crate may have thousands.
pub fn checks(request: &Request, method: &LitStr) -> TokenStream {
    let (keys, kaifang) = (&request.keys, &request.keys.runtime);
    let has_service = keys.service.is_some();
    let method =
        quote_spanned!(method.span()=> __check::method(__PLATFORM, #method, #has_service););
    let in_query = request
        .params()
        .find_map(|field| key_of(field.keys.query.as_ref()));
    let implied = [
        key_of(keys.auth.as_ref()),
        key_of(keys.verb.as_ref()),
        key_of(keys.version.as_ref()),
        key_of(keys.service.as_ref()),
    ];
    let listed = [
        key_of(keys.scope.as_ref()),
        key_of(keys.whole_reply.as_ref()),
        in_query,
    ];
    let advice = match request.platform() {
        Some(Platform::Custom(_)) => {
            "remove this key, or add it to the platform's `request_keys(...)`"
        }
        _ => "remove this key",
    };
    let implied = implied.map(|key| (key, "remove this key"));
    let keys = implied.into_iter().chain(listed.map(|key| (key, advice)));
    let keys = keys.filter_map(|(key, advice)| {
        let (name, span) = (key?.to_string(), key?.span());
        Some(quote_spanned!(span=> __check::key(__PLATFORM, #name, #advice);))
    });
    let fields = request.named_params().map(|field| on_field(field, request));
    let verb = optional(request.keys.verb.as_ref().map(|verb| {
        let verb = variant(verb.value);
        quote!(#kaifang::Verb::#verb)
    }));
    let is_idempotent = request.keys.idempotent.is_some();
    in_const(
        request,
        &[],
        &quote! {
            const __SHARING: __check::Platform = __check::sharing_names(__PLATFORM, #verb, #is_idempotent);
            #method
            #(#keys)*
            #(#fields)*
        },
    )
}

fn on_field(field: &Field, request: &Request) -> TokenStream {
    let cfgs = &field.cfgs;
    let span = field
        .keys
        .rename
        .as_ref()
        .map_or(field.ident.span(), |it| it.value.span());
    let [plain, camel] = [Spelling::AsWritten, Spelling::CamelCase].map(|it| field.wire_name(it));
    let platform = field
        .keys
        .query
        .as_ref()
        .map_or(quote!(__SHARING), |_| quote!(__PLATFORM));
    let mut checks = quote_spanned!(span=> #(#cfgs)* __check::name(#platform, #plain, #camel););
    // It is asked of the type, so an alias does not hide a file, and no other `File` passes for one.
    let ty = field.value_type();
    if field.keys.serialize_with.is_none() && could_be_a_file(ty, request) {
        checks.extend(quote_spanned! {ty.span()=>
            #(#cfgs)* __check::file(__PLATFORM, __check::Is::<#ty>::FILE);
        });
    }
    checks
}

fn could_be_a_file(ty: &Type, request: &Request) -> bool {
    let Type::Path(path) = ungrouped(ty) else {
        return false;
    };
    let mut segments = path.path.segments.iter();
    let is_bare = segments.all(|it| it.arguments.is_none() && it.ident != "Self");
    is_bare
        && path.qself.is_none()
        && matches!(Shape::of(ty), Shape::Other)
        && !is_generic(ty, &request.item.generics)
}

/// A mistake that only some platforms make one. `condition` may use `__check` and `__PLATFORM`.
pub fn refuse_if<'a>(
    request: &Request,
    condition: &TokenStream,
    cfgs: impl IntoIterator<Item = &'a Attribute>,
    (at, message): (Span, &str),
) -> TokenStream {
    let cfgs: Vec<_> = cfgs.into_iter().collect();
    let check = quote_spanned!(at=> __check::refuse_if(#condition, #message););
    in_const(request, &cfgs, &check)
}

/// Whether the platform spells names so. One that is written by hand counts as leaving them alone.
pub fn spells(spelling: Spelling) -> TokenStream {
    let is_camel_case = spelling == Spelling::CamelCase;
    quote!(__check::is_camel_case(__PLATFORM) == #is_camel_case)
}

pub fn unknown_platform(request: &Request, name: &LitStr) -> TokenStream {
    let kaifang = &request.keys.runtime;
    let types = BUILT_IN
        .iter()
        .map(|known| Platform::BuiltIn(*known).ty(kaifang));
    let known = quote!(&[#(<#types as #kaifang::platform::Declared>::DECLARATION),*]);
    let mistake = format!("unknown platform {:?}", name.value());
    let advice = suggest("", &names(), as_text) + ", or your own `Platform` type without quotes";
    let lower_case = name.value().to_lowercase();
    let check = quote_spanned! {name.span()=>
        __check::unknown_platform(#lower_case, #known, [#mistake, #advice]);
    };
    in_const(request, &[], &check)
}

fn in_const(request: &Request, cfgs: &[&Attribute], checks: &TokenStream) -> TokenStream {
    let kaifang = &request.keys.runtime;
    let declared = match request.platform() {
        Some(Platform::Custom(ty)) if is_generic(ty, &request.item.generics) => None,
        platform => platform.map(|platform| platform.ty(kaifang)),
    };
    let declared = declared.unwrap_or(quote!(()));
    let allowed = super::expand::allowed_lints(&request.item);
    quote! {
        #(#cfgs)*
        #allowed
        const _: () = {
            use #kaifang::platform::declared::check::{self as __check, Otherwise as _};
            const __PLATFORM: __check::Platform = __check::Is::<#declared>::DECLARED;
            #checks
        };
    }
}
