//! The items of `impl Paged`. They only name fields; the runtime's `Turn` turns the page.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Ident;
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
    }
}

pub fn impl_items(request: &Request, keys: &Keys) -> TokenStream {
    let kaifang = &request.keys.runtime;
    let paging = quote!(#kaifang::__private::paging);
    let item = item(request, keys);

    let is_hollow = is_hollow(keys);
    let asked = asked(keys, &paging);
    let turn = turn(keys);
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

        #[inline]
        fn turn(&mut self, mut reply: Self::Response) -> #kaifang::paging::Page<Self::Item> {
            let page = Self::paged_hints(&reply) #asked.with_rows(Self::paged_rows(&mut reply));
            #turn
        }

        #is_hollow

        #[inline]
        fn id(item: &Self::Item) -> ::core::option::Option<impl ::core::hash::Hash> {
            #id
        }
    }
}

/// A list that names nothing but its rows may leave them out, so no reply is hollow to it.
fn is_hollow(keys: &Keys) -> Option<TokenStream> {
    keys.total
        .as_ref()
        .or(keys.has_next.as_ref())
        .or(keys.next.as_ref())?;
    // Where the end has a mark, an empty list does not stand in for it.
    let (has_list, unless) = match keys.end {
        Some(_) => (quote!(_), quote!()),
        None => (quote!(has_list), quote!(&&!has_list)),
    };
    Some(quote! {
        #[inline]
        fn is_hollow(reply: &mut Self::Response, #has_list: ::core::primitive::bool) -> ::core::primitive::bool {
            Self::paged_hints(reply).are_missing_with(Self::paged_rows(reply)) #unless
        }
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

/// Moves the request on, and gives the page.
fn turn(keys: &Keys) -> TokenStream {
    let mut turn = quote!(page);
    if let Some(page) = &keys.page {
        let first = keys.first_page.as_ref().map_or(1, |first| first.value.0);
        let (page, first) = (
            own(&page.value, &quote!(mut)),
            Literal::u64_unsuffixed(first),
        );
        turn.extend(quote!(.by_number(#page, #first)));
    }
    if let Some(offset) = &keys.offset {
        let offset = own(&offset.value, &quote!(mut));
        turn.extend(quote!(.by_offset(#offset)));
    }
    let Some(cursor) = &keys.cursor else {
        return quote!(#turn.counted());
    };
    let cursor = own(&cursor.value, &quote!(mut));
    let end = keys.end.as_ref().map_or_else(
        || quote!(::core::option::Option::None),
        |Keyed { value: end, .. }| quote!(::core::option::Option::Some(#end)),
    );
    quote!(#turn.by_cursor(#cursor, #end))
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
