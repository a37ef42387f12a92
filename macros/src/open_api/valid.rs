//! The mistakes that show once the keys are seen together with the struct and its platform.

use std::collections::HashMap;

use proc_macro2::Span;
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Fields};

use super::ast::{Field, Request, Spelling};
use super::attr::StructKeys;
use super::built_in::{EXAMPLE, EXAMPLE_METHOD};
use super::{declared, foreign, from_serde, paged, success, valid_field};
use crate::keys::Keyed;
use crate::mistakes::Mistakes;

pub fn check(request: &Request, mistakes: &mut Mistakes) {
    // What follows from a key that could not be read is no second mistake.
    if mistakes.any() {
        return;
    }
    check_item(&request.item, mistakes);
    check_required_keys(request, mistakes);
    check_scope(&request.keys, mistakes);
    check_members(&request.keys, mistakes);
    check_wire_names(request, mistakes);
    success::check(request, mistakes);
    paged::check(request, mistakes);
    for field in &request.fields {
        valid_field::check(field, mistakes);
        check_setter(field, request, mistakes);
    }
    // These judge what would be sent, which a request with a mistake does not say.
    if !mistakes.any() {
        from_serde::check(request, mistakes);
        foreign::check(request, mistakes);
    }
}

fn check_item(item: &DeriveInput, mistakes: &mut Mistakes) {
    match &item.data {
        Data::Struct(data) => {
            if let Fields::Unnamed(fields) = &data.fields {
                mistakes.add(
                    fields,
                    "a parameter needs a name: write named fields, as in `{ num_iid: u64 }`",
                );
            }
        }
        Data::Enum(data) => mistakes.add(
            data.enum_token,
            "a request is a struct with named fields: for a status enum, write `#[open_enum]`",
        ),
        Data::Union(data) => {
            mistakes.add(data.union_token, "a request is a struct with named fields");
        }
    }
}

fn check_required_keys(request: &Request, mistakes: &mut Mistakes) {
    let missing = match (&request.keys.platform, &request.keys.method) {
        (Some(_), Some(Keyed { value: method, .. })) => {
            let name = method.value();
            if name.trim().is_empty() || name.contains(char::is_control) {
                mistakes.add(method, "write the method's name, on one line");
            }
            return;
        }
        (Some(_), None) => {
            r#"missing key `method`: add it, as in `method = "order.get"`"#.to_owned()
        }
        (None, Some(_)) => format!(
            "missing key `platform`: add it, as in `platform = {:?}`",
            EXAMPLE.0,
        ),
        (None, None) => format!(
            "missing keys `platform` and `method`: add them, as in \
             `#[open_api(platform = {:?}, method = {EXAMPLE_METHOD:?})]`",
            EXAMPLE.0,
        ),
    };
    mistakes.note(Error::new(Span::call_site(), missing));
}

fn check_scope(keys: &StructKeys, mistakes: &mut Mistakes) {
    // The consent URL joins scopes with commas.
    if let Some(Keyed { value: scope, .. }) = &keys.scope {
        let name = scope.value();
        if name.is_empty() || name.contains(|c: char| c == ',' || c.is_whitespace()) {
            mistakes.add(
                scope,
                r#"write the name of one scope, as in "merchant_order""#,
            );
        }
    }
}

/// The keys that name members of the reply.
fn check_members(keys: &StructKeys, mistakes: &mut Mistakes) {
    success::check_path(keys.payload.as_ref().map(|path| &path.value), mistakes);
    let marks = keys.marks.iter().flat_map(|marks| &marks.value.0);
    for mark in marks.filter(|mark| mark.value() != "[]" && !success::is_name(&mark.value())) {
        mistakes.add(mark, r#"write the name of one member, as in "total""#);
    }
}

fn check_setter(field: &Field, request: &Request, mistakes: &mut Mistakes) {
    let Some(setter) = field.displaced_setter() else {
        return;
    };
    let takes_it = |other: &&Field| other.name == setter && other.optional().is_some();
    if let Some(other) = request.fields.iter().find(takes_it) {
        let message = format!(
            "`{setter}` is already the setter of `{}`: give this field another name, \
             and add `#[open_api(rename = {setter:?})]`",
            field.name,
        );
        mistakes.add_if(field.cfgs.iter().chain(&other.cfgs), &other.ident, message);
    }
}

fn check_wire_names(request: &Request, mistakes: &mut Mistakes) {
    for spelling in [Spelling::AsWritten, Spelling::CamelCase] {
        let mut seen: HashMap<String, Vec<&Field>> = HashMap::new();
        for field in request.named_params() {
            let earlier = seen.entry(field.wire_name(spelling)).or_default();
            for other in &*earlier {
                refuse_twins([field, other], spelling, request, mistakes);
            }
            if earlier.iter().all(|other| !other.cfgs.is_empty()) {
                earlier.push(field);
            }
        }
    }
    let renames = request
        .named_params()
        .filter_map(|field| field.keys.rename.as_ref());
    for blank in renames.filter(|rename| rename.value.value().trim().is_empty()) {
        mistakes.add(
            &blank.value,
            "a parameter's name cannot be blank: write the platform's name for it",
        );
    }
}

/// Refuses two fields that have one name where names are spelled so.
fn refuse_twins(
    [field, other]: [&Field; 2],
    spelling: Spelling,
    request: &Request,
    mistakes: &mut Mistakes,
) {
    let at: &dyn ToTokens = match &field.keys.rename {
        Some(rename) => &rename.value,
        None => &field.ident,
    };
    let message = format!(
        "`{}` is already sent as {:?}: remove one of the two fields, or `rename` it",
        other.name,
        field.wire_name(spelling),
    );
    let cfgs = field.cfgs.iter().chain(&other.cfgs);
    let are_twins = |spelling| field.wire_name(spelling) == other.wire_name(spelling);
    if !(are_twins(Spelling::AsWritten) && are_twins(Spelling::CamelCase)) {
        let condition = declared::spells(spelling);
        mistakes.add_check(declared::refuse_if(
            request,
            &condition,
            cfgs,
            (at.span(), &message),
        ));
    } else if spelling == Spelling::AsWritten {
        mistakes.add_if(cfgs, at, message);
    }
}
