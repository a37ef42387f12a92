//! The mistakes that show once the keys are seen together with the struct and its platform.

use std::collections::HashMap;

use proc_macro2::Span;
use quote::ToTokens;
use syn::{Data, DeriveInput, Error, Fields};

use super::ast::{Field, Request};
use super::attr::StructKeys;
use super::built_in::{BuiltIn, EXAMPLE, MethodForm, Spelling};
use super::{foreign, from_serde, paged, success, valid_field};
use crate::keys::{Keyed, key_of};
use crate::mistakes::Mistakes;

pub fn check(request: &Request, mistakes: &mut Mistakes) {
    // What follows from a key that could not be read is no second mistake.
    if mistakes.any() {
        return;
    }
    check_item(&request.item, mistakes);
    check_required_keys(request, mistakes);
    check_other_keys(request, mistakes);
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
    let platform = request.built_in();
    let missing = match (&request.keys.platform, &request.keys.method) {
        (Some(_), Some(Keyed { value: method, .. })) => {
            if let Some(problem) = method_problem(&method.value(), platform) {
                mistakes.add(method, problem);
            }
            return;
        }
        (Some(_), None) => {
            let example = platform.map_or("order.get", |platform| platform.example_method);
            format!("missing key `method`: add it, as in `method = {example:?}`")
        }
        (None, Some(_)) => format!(
            "missing key `platform`: add it, as in `platform = {:?}`",
            EXAMPLE.name,
        ),
        (None, None) => format!(
            "missing keys `platform` and `method`: add them, as in \
             `#[open_api(platform = {:?}, method = {:?})]`",
            EXAMPLE.name, EXAMPLE.example_method,
        ),
    };
    mistakes.note(Error::new(Span::call_site(), missing));
}

fn method_problem(method: &str, platform: Option<&BuiltIn>) -> Option<String> {
    let Some(platform) = platform else {
        let blank = method.trim().is_empty() || method.contains(char::is_control);
        return blank.then(|| "write the method's name, on one line".into());
    };
    let (valid, form) = match platform.method {
        MethodForm::Dotted => (
            method.split('.').all(|word| is_word(word, "_-")),
            "words of letters, digits, `_` and `-` joined by dots",
        ),
        MethodForm::Path => (is_path(method), "a path with no host or query"),
    };
    let BuiltIn {
        name,
        example_method,
        ..
    } = platform;
    (!valid).then(|| format!("a method of {name:?} is {form}, as in {example_method:?}"))
}

fn is_word(word: &str, punctuation: &str) -> bool {
    let allowed = |c: char| c.is_ascii_alphanumeric() || punctuation.contains(c);
    !word.is_empty() && word.chars().all(allowed)
}

fn is_path(method: &str) -> bool {
    let is_segment = |segment| is_word(segment, "_-.~") && !matches!(segment, "." | "..");
    let path = method.strip_suffix('/').unwrap_or(method).strip_prefix('/');
    path.is_some_and(|path| path.split('/').all(is_segment))
}

fn check_other_keys(request: &Request, mistakes: &mut Mistakes) {
    let StructKeys {
        auth,
        verb,
        version,
        scope,
        whole_reply,
        ..
    } = &request.keys;
    if let Some(BuiltIn { name, keys, .. }) = request.built_in() {
        let given = [
            key_of(auth.as_ref()),
            key_of(verb.as_ref()),
            key_of(version.as_ref()),
            key_of(scope.as_ref()),
            key_of(whole_reply.as_ref()),
        ];
        for key in given.into_iter().flatten() {
            if !keys.iter().any(|allowed| key == allowed) {
                mistakes.add(
                    key,
                    format_args!("{name:?} has no `{key}`: remove this key"),
                );
            }
        }
    }
    // The consent URL joins scopes with commas.
    if let Some(Keyed { value: scope, .. }) = scope {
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
    let platform = request.built_in();
    let spelling = platform.map_or(Spelling::AsWritten, |platform| platform.spelling);
    let mut seen: HashMap<String, Vec<&Field>> = HashMap::new();
    for field in request.named_params() {
        let name = field.wire_name(spelling);
        let at: &dyn ToTokens = match &field.keys.rename {
            Some(rename) => &rename.value,
            None => &field.ident,
        };
        if name.trim().is_empty() {
            mistakes.add(
                at,
                "a parameter's name cannot be blank: write the platform's name for it",
            );
            continue;
        }
        if let Some(platform) = platform.filter(|platform| platform.reserved.contains(&&*name)) {
            let message = format!(
                "{:?} has its own parameter `{name}`, which the client fills in: \
                 remove this field, or give it another name",
                platform.name,
            );
            mistakes.add_if(&field.cfgs, at, message);
            continue;
        }
        let earlier = seen.entry(name.clone()).or_default();
        for other in &*earlier {
            let message = format!(
                "`{}` is already sent as {name:?}: remove one of the two fields, or `rename` it",
                other.name,
            );
            mistakes.add_if(field.cfgs.iter().chain(&other.cfgs), at, message);
        }
        if earlier.iter().all(|other| !other.cfgs.is_empty()) {
            earlier.push(field);
        }
    }
}
