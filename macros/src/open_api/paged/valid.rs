//! The mistakes in `paged(...)`. The compiler finds those in the reply's fields, which a macro on
//! the request cannot see.

use syn::Ident;
use syn::ext::IdentExt;

use super::attr::{FieldPath, Keys, Size};
use crate::keys::{Keyed, key_of};
use crate::mistakes::{Mistakes, as_key, suggest};
use crate::open_api::ast::Request;

pub fn check(request: &Request, mistakes: &mut Mistakes) {
    let Some(Keyed { key, value: keys }) = &request.keys.paged else {
        return;
    };
    if let Some(missing) = missing(request, keys) {
        return mistakes.add(key, format_args!("`paged` needs {missing}"));
    }
    if let Some((key, advice)) = misplaced(keys) {
        return mistakes.add(key, format_args!("`{key}` {advice}"));
    }

    let size = match &keys.size {
        Some(Keyed {
            value: Size::Asked(path),
            ..
        }) => Some(path),
        _ => None,
    };
    let others = [&keys.page, &keys.offset, &keys.cursor, &keys.has_next_if];
    for path in others
        .into_iter()
        .flatten()
        .map(|keyed| &keyed.value)
        .chain(size)
    {
        check_request_field(path, request, mistakes);
    }
}

fn missing(request: &Request, keys: &Keys) -> Option<&'static str> {
    if request.keys.response.is_none() {
        Some("the reply's type: add it to the struct's keys, as in `response = Reply`")
    } else if keys.item.is_none() {
        Some("the type of a row: add it, as in `item = Trade`")
    } else if keys.page.is_none() && keys.offset.is_none() && keys.cursor.is_none() {
        Some("the field that chooses the page: add `page`, `offset` or `cursor`")
    } else {
        None
    }
}

/// A key that means nothing without another, or beside it.
fn misplaced(keys: &Keys) -> Option<(&Ident, &'static str)> {
    let is_asked = matches!(
        keys.size,
        Some(Keyed {
            value: Size::Asked(_),
            ..
        })
    );
    let rules = [
        (
            key_of(keys.offset.as_ref()),
            keys.page.is_none() && keys.cursor.is_none(),
            "cannot choose the page beside `page` or `cursor`: remove one",
        ),
        (
            key_of(keys.cursor.as_ref()),
            keys.next.is_some(),
            "needs the reply's field that holds the next one: add it, as in `next = cursor`",
        ),
        (
            key_of(keys.next.as_ref()).or(key_of(keys.end.as_ref())),
            keys.cursor.is_some(),
            "is for a list with a cursor: add the request's field, as in `cursor = pcursor`",
        ),
        (
            key_of(keys.first_page.as_ref()),
            keys.page.is_some(),
            "is for a list with a `page`: remove this key",
        ),
        (
            key_of(keys.default_size.as_ref()),
            is_asked,
            "stands in for a field that is `None`: name the field, as in `size = page_size`",
        ),
        (
            key_of(keys.has_next_if.as_ref()),
            keys.has_next.is_some(),
            "needs the reply's flag: add it, as in `has_next = has_more`",
        ),
        (
            key_of(keys.backward.as_ref()),
            keys.page.is_some() && keys.total.is_some() && keys.cursor.is_none(),
            "finds the last page by the total: give it `page` and `total`, and no `cursor`",
        ),
    ];
    let broken =
        |(key, holds, advice): (Option<_>, bool, _)| Some((key.filter(|_| !holds)?, advice));
    rules.into_iter().find_map(broken)
}

fn check_request_field(path: &FieldPath, request: &Request, mistakes: &mut Mistakes) {
    let Some(first) = path.0.first().map(|step| &step.ident) else {
        return;
    };
    let name = first.unraw().to_string();
    let sent: Vec<&str> = request.params().map(|field| field.name.as_str()).collect();
    if let Some(optional) = path.0.iter().find_map(|step| step.optional.as_ref()) {
        mistakes.add(
            optional,
            "paging has to reach this field on every page: take it out of the `Option`",
        );
    } else if !sent.contains(&name.as_str()) {
        let is_declared = request.fields.iter().any(|field| field.name == name);
        let message = if is_declared {
            format!("`{name}` is not sent, so the gateway cannot page by it: remove its `skip`")
        } else if sent.is_empty() {
            format!("the request has no field `{name}`: add it")
        } else {
            let advice = suggest(&name, &sent, as_key);
            format!("the request has no field `{name}`: {advice}")
        };
        mistakes.add(first, message);
    }
}
