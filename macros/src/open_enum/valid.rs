//! The mistakes that show once the variants are seen together.

use std::collections::HashMap;

use proc_macro2::Span;
use syn::Ident;

use super::ast::{OpenEnum, Variant, kind_held};
use super::attr::{Kind, Wire};
use crate::mistakes::Mistakes;

pub fn check(open: &OpenEnum, mistakes: &mut Mistakes) {
    // The kind of the enum may have been lost with a key that could not be read.
    if mistakes.any() {
        return;
    }
    if !open.item.generics.params.is_empty() {
        let message = "an open enum holds only wire values: remove the parameters";
        return mistakes.add(&open.item.generics, message);
    }
    if let (Kind::Integer, Some(case)) = (open.kind, &open.rename_all) {
        let message = "`rename_all` spells text, and these values are integers: remove this key";
        mistakes.add(&case.key, message);
    }
    check_catch_all(open, mistakes);
    check_values(open, mistakes);
}

fn check_catch_all(open: &OpenEnum, mistakes: &mut Mistakes) {
    let ty = open.kind.type_name();
    let mut catch_all: Option<&Ident> = None;
    for variant in open.with_fields() {
        if let Some(first) = catch_all {
            let message = format!("`{first}` already keeps unknown values: remove these fields");
            mistakes.add(&variant.fields, message);
        } else if kind_held(variant) != Some(open.kind) {
            let message = format!(
                "the only variant with a field is the one that keeps unknown values: \
                 write `{}({ty})`, or remove the fields",
                variant.ident,
            );
            mistakes.add(&variant.fields, message);
        } else if let Some(cfg) = variant.attrs.iter().find(|a| a.path().is_ident("cfg")) {
            mistakes.add(
                cfg,
                "unknown values always need this variant: remove the `cfg`",
            );
        } else {
            catch_all = Some(&variant.ident);
        }
    }
    if let (None, Some(unknown)) = (open.with_fields().next(), open.own_unknown()) {
        let message = format!(
            "`Unknown` is the name of the variant added to keep unknown values: \
             add one of your own, such as `Other({ty})`"
        );
        mistakes.add(&unknown.ident, message);
    }
}

fn check_values(open: &OpenEnum, mistakes: &mut Mistakes) {
    let mut seen: HashMap<&Wire, Vec<&Variant>> = HashMap::new();
    for variant in &open.known {
        let ident = &variant.ident;
        if open.kind == Kind::Integer && !variant.value_is_written {
            // Counting on from the last value, as Rust does, would make up a status.
            mistakes.add(
                ident,
                format_args!("missing integer value: add it, as in `{ident} = 1`"),
            );
            continue;
        }
        for value in variant.values() {
            let wire = &value.wire;
            if wire.kind() != open.kind {
                let message = match open.kind {
                    Kind::Integer => "this enum's first value is an integer: write an integer",
                    Kind::Text => "this enum's first value is text: write a string",
                };
                mistakes.add(token_at(value.span), message);
                continue;
            }
            let earlier = seen.entry(wire).or_default();
            for other in &*earlier {
                let message = format!("{wire} already means `{}`: change one of them", other.ident);
                let cfgs = variant.cfgs.iter().chain(&other.cfgs);
                mistakes.add_if(cfgs, token_at(value.span), message);
            }
            if earlier.iter().all(|other| !other.cfgs.is_empty()) {
                earlier.push(variant);
            }
        }
    }
}

fn token_at(span: Span) -> Ident {
    Ident::new("_", span)
}
