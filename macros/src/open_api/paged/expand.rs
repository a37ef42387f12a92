//! The items of `impl Paged`. They only name fields; the runtime's `Hints` turn the page.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Ident;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::attr::{FieldPath, Keys, Size, Step};
use crate::keys::Keyed;
use crate::open_api::ast::Request;
use crate::open_api::expand::response;

/// The request's private functions that look into a reply. Each field is named once, so that a
/// mistake in it is one error.
pub fn accessors(request: &Request, keys: &Keys) -> TokenStream {
    let kaifang = &request.keys.runtime;
    let paging = quote!(#kaifang::__private::paging);
    let (response, item) = (response(request), item(request, keys));
    let hints = hints(keys, &paging);
    let pointer = pointer(keys);
    let of = |rows| quote!(#paging::Rows::rows(#rows));
    let rows = match keys.rows.as_ref().map(|path| &*path.value.0) {
        None | Some([]) => of(quote!(reply)),
        Some(steps) => read(&at(steps, "reply"), steps, Take::Mutable, &of),
    };
    // Rows of another type are an error at `item`.
    let found = Ident::new("rows", Span::call_site().located_at(item.span()));
    quote! {
        #[inline]
        fn paged_rows<'reply>(
            reply: &'reply mut #response,
        ) -> ::core::option::Option<&'reply mut #paging::Vec<#item>> {
            let #found = #rows;
            #found
        }

        #[inline]
        fn paged_hints(reply: &#response) -> #paging::Hints {
            let _ = reply;
            #hints
        }

        #[inline]
        fn paged_pointer(&mut self) -> #paging::Pointer<'_> {
            #paging::Pointer::new() #pointer
        }
    }
}

pub fn impl_items(request: &Request, keys: &Keys) -> TokenStream {
    let kaifang = &request.keys.runtime;
    let paging = quote!(#kaifang::__private::paging);
    let item = item(request, keys);

    let list = list(request, keys, &paging);
    let begin = keys
        .begin
        .as_ref()
        .map(|Keyed { value: begin, .. }| quote!(fn begin(&mut self) { #begin(self); }));
    let asked = asked(keys, &paging);
    let id = match &keys.id {
        Some(Keyed { value: path, .. }) if path.0.is_empty() => {
            quote!(#paging::Id::of(item).get())
        }
        Some(Keyed { value: path, .. }) => {
            let get = |id| quote!(#paging::Id::of(#id).get());
            read(&at(&path.0, "item"), &path.0, Take::Reference, &get)
        }
        None => quote!({
            let _ = item;
            ::core::option::Option::None::<()>
        }),
    };
    quote! {
        type Item = #item;

        const LIST: #paging::List = #list;

        #begin

        #[inline]
        fn turn(&mut self, mut reply: Self::Response) -> #kaifang::paging::Page<Self::Item> {
            let (hints, list) = (Self::paged_hints(&reply) #asked, <Self as #kaifang::paging::Paged>::LIST);
            hints.turn(Self::paged_rows(&mut reply), self.paged_pointer(), &list)
        }

        #[inline]
        fn seek(&mut self, place: &#kaifang::paging::Place) -> ::core::primitive::bool {
            self.paged_pointer().seek(place)
        }

        #[inline]
        fn is_silent(reply: &mut Self::Response) -> ::core::option::Option<::core::primitive::bool> {
            ::core::option::Option::Some(Self::paged_hints(reply).are_missing_with(Self::paged_rows(reply)))
        }

        #[inline]
        fn id(item: &Self::Item) -> ::core::option::Option<impl ::core::hash::Hash> {
            #id
        }
    }
}

/// The declaration as data.
fn list(request: &Request, keys: &Keys, paging: &TokenStream) -> TokenStream {
    fn option(value: Option<impl ToTokens>) -> TokenStream {
        let some = |value| quote!(::core::option::Option::Some(#value));
        value.map_or(quote!(::core::option::Option::None), some)
    }

    let method = request.keys.method.as_ref().map(|method| &method.value);
    let unit = match (&keys.cursor, &keys.offset) {
        (Some(_), _) => quote!(Cursor),
        (_, Some(_)) => quote!(Row),
        _ => quote!(Page),
    };
    let [rows, id, total, next] = [&keys.rows, &keys.id, &keys.total, &keys.next].map(|path| {
        let steps = path.iter().flat_map(|path| &path.value.0);
        let names = steps.map(|step| step.ident.unraw().to_string());
        quote!(&[#(#names),*])
    });
    let end = option(keys.end.as_ref().map(|end| &end.value));
    let depth = option(keys.depth.as_ref().map(|rows| u64::from(rows.value.0)));
    let is_backward = keys.backward.is_some();
    let states_its_end = keys.total.is_some() || keys.has_next.is_some() || keys.next.is_some();
    quote!(#paging::List {
        method: #method,
        unit: #paging::Unit::#unit,
        rows: #rows,
        id: #id,
        total: #total,
        next: #next,
        end: #end,
        depth: #depth,
        is_backward: #is_backward,
        states_its_end: #states_its_end,
    })
}

pub fn fallback_items(request: &Request, keys: &Keys) -> TokenStream {
    let (kaifang, item) = (&request.keys.runtime, item(request, keys));
    quote! {
        type Item = #item;

        fn turn(&mut self, _: Self::Response) -> #kaifang::paging::Page<Self::Item> {
            ::core::unreachable!()
        }

        fn id(_: &Self::Item) -> ::core::option::Option<impl ::core::hash::Hash> {
            ::core::option::Option::None::<()>
        }
    }
}

fn item(request: &Request, keys: &Keys) -> TokenStream {
    let kaifang = &request.keys.runtime;
    keys.item.as_ref().map_or_else(
        || quote!(#kaifang::Value),
        |item| item.value.to_token_stream(),
    )
}

/// What the reply says about the rest of the list.
fn hints(keys: &Keys, paging: &TokenStream) -> TokenStream {
    let mut hints = quote!(#paging::Hints::new());
    for (path, method, read_as) in [
        (&keys.total, quote!(total), quote!(Count::count)),
        (&keys.has_next, quote!(has_next), quote!(Flag::flag)),
        (&keys.next, quote!(next), quote!(Cursor::text)),
    ] {
        if let Some(Keyed { value: path, .. }) = path {
            let convert = |field| quote!(#paging::#read_as(#field));
            let value = read(&at(&path.0, "reply"), &path.0, Take::Reference, &convert);
            hints.extend(quote!(.#method(#value)));
        }
    }
    hints
}

/// What the request asked for.
fn asked(keys: &Keys, paging: &TokenStream) -> TokenStream {
    let mut asked = TokenStream::new();
    if let Some(size) = &keys.default_size {
        let size = Literal::u32_unsuffixed(size.value.0);
        asked.extend(quote!(.size(::core::option::Option::Some(#size))));
    }
    asked.extend(keys.size.as_ref().map(|size| match &size.value {
        Size::Fixed(size) => {
            let size = Literal::u32_unsuffixed(size.0);
            quote!(.size(::core::option::Option::Some(#size)))
        }
        Size::Asked(path) => {
            let size = own(path, &quote!());
            quote!(.size(#paging::Count::count(#size)))
        }
    }));
    if let Some(condition) = &keys.has_next_if {
        let condition = own(&condition.value, &quote!());
        asked.extend(quote!(.has_next_if(#paging::Flag::flag(#condition))));
    }
    asked
}

/// The request's fields that choose the page.
fn pointer(keys: &Keys) -> TokenStream {
    let field = |path: &Keyed<FieldPath>| own(&path.value, &quote!(mut));
    let first = keys.first_page.as_ref().map_or(1, |first| first.value.0);
    let page = keys.page.iter().map(field);
    let (offset, cursor) = (keys.offset.iter().map(field), keys.cursor.iter().map(field));
    quote!(#(.page(#page, #first))* #(.offset(#offset))* #(.cursor(#cursor))*)
}

/// A reference to a field of the request.
fn own(path: &FieldPath, mutability: &TokenStream) -> TokenStream {
    let steps = path.0.iter().map(|step| &step.ident);
    quote_spanned!(place(&path.0)=> &#mutability self #(.#steps)*)
}

/// The variable that `steps` start from.
fn at(steps: &[Step], variable: &str) -> TokenStream {
    Ident::new(variable, place(steps)).into_token_stream()
}

/// Where the user wrote the path, so that a field of the wrong type is an error there.
fn place(steps: &[Step]) -> Span {
    let written = steps.last().map(|step| step.ident.span());
    written.map_or_else(Span::call_site, |span| Span::call_site().located_at(span))
}

#[derive(Clone, Copy)]
enum Take {
    Reference,
    Mutable,
}

/// An `Option`: what `convert` makes of the field that `steps` reach from `base`.
fn read(
    base: &TokenStream,
    steps: &[Step],
    take: Take,
    convert: &dyn Fn(TokenStream) -> TokenStream,
) -> TokenStream {
    let Some((Step { ident, optional }, rest)) = steps.split_first() else {
        return convert(match take {
            Take::Reference => quote_spanned!(base.span()=> &#base),
            Take::Mutable => quote_spanned!(base.span()=> &mut #base),
        });
    };
    let field = quote!(#base.#ident);
    match (optional, take) {
        (None, _) => read(&field, rest, take, convert),
        (Some(_), Take::Reference) => {
            let inner = read(&quote!((*inner)), rest, take, convert);
            quote!(#field.as_ref().and_then(|inner| #inner))
        }
        (Some(_), Take::Mutable) => {
            let inner = read(&quote!((*inner)), rest, take, convert);
            quote!(#field.as_mut().and_then(|inner| #inner))
        }
    }
}
