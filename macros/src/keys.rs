//! The `key, key = value` lists inside both attributes.

use std::fmt::Display;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Error, Ident, LitStr, Meta, Result, Token};

use crate::mistakes::{as_key, as_text, suggest};

/// A value with the key that gave it, for errors to point at.
pub struct Keyed<T> {
    pub key: Ident,
    pub value: T,
}

/// A key that has been read, and the input at its value.
pub struct Key<'a> {
    ident: Ident,
    input: ParseStream<'a>,
}

/// Calls `read` with each key of a list, until the first mistake.
pub fn parse(list: TokenStream, mut read: impl FnMut(&str, &Key) -> Result<()>) -> Result<()> {
    let parser = |input: ParseStream| {
        while !input.is_empty() {
            let ident = input
                .call(Ident::parse_any)
                .map_err(|error| Error::new(error.span(), "expected `key` or `key = value`"))?;
            let name = ident.to_string();
            read(&name, &Key { ident, input })?;
            if !input.is_empty() && input.parse::<Token![,]>().is_err() {
                return Err(input.error(format_args!("expected a comma after `{name}`")));
            }
        }
        Ok(())
    };
    parser.parse2(list)
}

/// Removes each `#[name(...)]` from `attrs`, where the compiler would refuse it, and joins their
/// lists into one.
pub fn take(attrs: &mut Vec<Attribute>, name: &str) -> Result<TokenStream> {
    let ours: Vec<Attribute> = attrs
        .extract_if(.., |attr| is_named(attr, name) || hides(attr, name))
        .collect();
    let mut keys = Vec::new();
    for attr in ours {
        match attr.meta {
            Meta::List(list) if !list.path.is_ident("cfg_attr") => {
                if !keys.is_empty() && !keys.last().is_some_and(is_comma) {
                    keys.extend(<Token![,]>::default().into_token_stream());
                }
                keys.extend(list.tokens);
            }
            Meta::List(list) => {
                let message = format!(
                    "`{name}` cannot be read inside `cfg_attr`: \
                     write the line twice, under `#[cfg(...)]` and `#[cfg(not(...))]`"
                );
                return Err(Error::new_spanned(list, message));
            }
            meta => {
                let message = format!("expected keys in parentheses: `#[{name}(...)]`");
                return Err(Error::new_spanned(meta, message));
            }
        }
    }
    Ok(keys.into_iter().collect())
}

/// Copies of the attributes called any of `names`.
pub fn copy(attrs: &[Attribute], names: &[&str]) -> Vec<Attribute> {
    let wanted = |attr: &&Attribute| names.iter().any(|name| attr.path().is_ident(name));
    attrs.iter().filter(wanted).cloned().collect()
}

/// Whoever writes `#[kaifang::open_api]` on the struct may well write it so on a field.
fn is_named(attr: &Attribute, name: &str) -> bool {
    let last = attr.path().segments.last();
    last.is_some_and(|last| last.ident == name)
}

fn hides(attr: &Attribute, name: &str) -> bool {
    let Meta::List(list) = &attr.meta else {
        return false;
    };
    let is_name = |token| matches!(token, TokenTree::Ident(ident) if ident == name);
    list.path.is_ident("cfg_attr") && {
        let tokens = list.tokens.clone().into_iter();
        tokens.skip_while(|token| !is_comma(token)).any(is_name)
    }
}

fn is_comma(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',')
}

impl Key<'_> {
    pub fn error(&self, message: impl Display) -> Error {
        Error::new(self.ident.span(), message)
    }

    pub fn unknown(&self, known: &[&str]) -> Error {
        let key = self.ident.to_string();
        let advice = suggest(&key, known, as_key);
        self.error(format_args!("unknown key `{key}`: {advice}"))
    }

    /// Fills `slot`, unless the same key has done so before.
    pub fn set<T>(&self, slot: &mut Option<Keyed<T>>, value: T) -> Result<()> {
        let key = self.ident.clone();
        if slot.is_some() {
            return Err(self.error(format_args!("`{key}` is given twice: remove one")));
        }
        *slot = Some(Keyed { key, value });
        Ok(())
    }

    /// Reads a key that stands alone.
    pub fn flag(&self) -> Result<()> {
        if self.input.peek(Token![=]) || self.input.peek(syn::token::Paren) {
            let key = &self.ident;
            return Err(self.error(format_args!(
                "`{key}` takes no value: write it alone to turn it on, or leave it out"
            )));
        }
        Ok(())
    }

    /// Reads `= value`. The error says that the key takes `what`, and shows `example`.
    pub fn value<T: Parse>(&self, what: &str, example: &str) -> Result<T> {
        let key = &self.ident;
        let message = || format!("`{key}` takes {what}, as in `{key} = {example}`");
        let equals = self.input.parse::<Token![=]>();
        if equals.is_err() || self.input.is_empty() || self.input.peek(Token![,]) {
            return Err(self.error(message()));
        }
        let span = self.input.span();
        self.input.parse().map_err(|_| Error::new(span, message()))
    }

    /// Reads `= "name"`, and gives what that name stands for among `choices`.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
        let example = as_text(names.first().unwrap_or(&""));
        let literal: LitStr = self.value("a string", &example)?;
        let given = literal.value();
        if let Some((_, choice)) = choices.iter().find(|(name, _)| *name == given) {
            return Ok(*choice);
        }
        let advice = suggest(&given, &names, as_text);
        let message = format!("`{}` cannot be {given:?}: {advice}", self.ident);
        Err(Error::new(literal.span(), message))
    }
}
