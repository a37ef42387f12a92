//! The `key, key = value` lists inside the attributes.

use std::fmt::Display;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Error, Ident, LitStr, Meta, Result, Token};

use crate::mistakes::{Mistakes, as_key, as_text, nearest, suggest};

/// A value with the key that gave it, for errors to point at.
pub struct Keyed<T> {
    pub key: Ident,
    pub value: T,
}

/// The key, if it was given.
pub fn key_of<T>(keyed: Option<&Keyed<T>>) -> Option<&Ident> {
    keyed.map(|keyed| &keyed.key)
}

/// A key that has been read, and the input at its value.
pub struct Key<'a> {
    ident: Ident,
    input: ParseStream<'a>,
}

/// The keys that one place takes.
pub struct Vocabulary {
    pub keys: &'static [&'static str],
    /// The attribute's other place, and the keys that belong there.
    pub elsewhere: (&'static str, &'static [&'static str]),
}

impl Vocabulary {
    /// The keys of a list that has no other place.
    pub const fn of(keys: &'static [&'static str]) -> Self {
        Self {
            keys,
            elsewhere: ("", &[]),
        }
    }

    /// Calls `read` with each of these keys that is in `list`.
    ///
    /// It goes on after a mistake, and takes a misspelled key for the one that was meant, so that
    /// the fallback has as much to work from as it can.
    pub fn parse(
        &self,
        list: TokenStream,
        mistakes: &mut Mistakes,
        mut read: impl FnMut(&str, &Key) -> Result<()>,
    ) {
        let parser = |input: ParseStream| {
            while !input.is_empty() {
                if let Err(error) = self.parse_one(input, &mut read) {
                    mistakes.note(error);
                    if !at_next_key(input) {
                        skip_value(input)?;
                    }
                }
            }
            Ok(())
        };
        let parsed = parser.parse2(list);
        mistakes.check(parsed);
    }

    fn parse_one(
        &self,
        input: ParseStream,
        read: &mut impl FnMut(&str, &Key) -> Result<()>,
    ) -> Result<()> {
        let ident = input.call(Ident::parse_any).map_err(|error| {
            let keys = suggest("", self.keys, as_key);
            Error::new(error.span(), format_args!("this is not a key: {keys}"))
        })?;
        let name = ident.to_string();
        let key = Key { ident, input };

        let (place, keys_there) = self.elsewhere;
        if keys_there.contains(&name.as_str()) {
            return Err(key.error(format_args!("`{name}` goes on {place}: move it there")));
        }
        if !self.keys.contains(&name.as_str()) {
            if let Some(meant) = nearest(&name, self.keys) {
                drop(read(meant, &key));
            }
            let advice = suggest(&name, self.keys, as_key);
            return Err(key.error(format_args!("unknown key `{name}`: {advice}")));
        }
        read(&name, &key)?;
        if !input.is_empty() && input.parse::<Token![,]>().is_err() {
            return Err(input.error(format_args!("expected a comma between `{name}` and this")));
        }
        Ok(())
    }
}

/// Whether only a comma was missing.
fn at_next_key(input: ParseStream) -> bool {
    input.peek(Ident::peek_any) && input.peek2(Token![=])
}

/// Skips past the next comma that is not between a type's angle brackets.
fn skip_value(input: ParseStream) -> Result<()> {
    let mut depth = 0_usize;
    while !input.is_empty() {
        if let TokenTree::Punct(punct) = input.parse()? {
            match punct.as_char() {
                '<' => depth += 1,
                '>' => depth = depth.saturating_sub(1),
                ',' if depth == 0 => break,
                _ => {}
            }
        }
    }
    Ok(())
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

/// Removes a second `#[name]` from an item, where it would expand and define everything again.
pub fn refuse_second(attrs: &mut Vec<Attribute>, name: &str, mistakes: &mut Mistakes) {
    let more = mistakes.check(take(attrs, name));
    if let Some(more) = more.filter(|more| !more.is_empty()) {
        mistakes.add(
            more,
            format_args!("`#[{name}]` is written twice: move these keys into the first"),
        );
    }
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

pub fn is_comma(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',')
}

impl Key<'_> {
    /// An error at the key.
    pub fn error(&self, message: impl Display) -> Error {
        Error::new(self.ident.span(), message)
    }

    /// The value, if it is a string.
    fn peek_string(&self) -> Option<LitStr> {
        let ahead = self.input.fork();
        ahead.parse::<Token![=]>().and_then(|_| ahead.parse()).ok()
    }

    /// Fills `slot`, unless the same key has done so before.
    pub fn set<T>(&self, slot: &mut Option<Keyed<T>>, value: T) -> Result<()> {
        if slot.is_some() {
            let key = &self.ident;
            return Err(self.error(format_args!("`{key}` is given twice: remove one")));
        }
        *slot = Some(self.keyed(value));
        Ok(())
    }

    pub fn keyed<T>(&self, value: T) -> Keyed<T> {
        let key = self.ident.clone();
        Keyed { key, value }
    }

    /// Whether `(keys)` follow.
    pub fn has_list(&self) -> bool {
        self.input.peek(syn::token::Paren)
    }

    /// Reads `= value` into `slot`, where the value is Rust and not a string.
    pub fn set_unquoted<T: Parse>(
        &self,
        slot: &mut Option<Keyed<T>>,
        what: &str,
        example: &str,
    ) -> Result<()> {
        // A habit from serde's attributes. It is refused below, but the fallback can use the value.
        if let Some(value) = self.peek_string().and_then(|quoted| quoted.parse().ok()) {
            self.set(slot, value)?;
        }
        self.set(
            slot,
            self.value(&format!("{what} without quotes"), example)?,
        )
    }

    /// Reads `(keys)`. The error shows `example` between the parentheses.
    pub fn list(&self, example: &str) -> Result<TokenStream> {
        if !self.has_list() {
            let key = &self.ident;
            return Err(self.error(format_args!(
                "`{key}` takes keys in parentheses, as in `{key}({example})`"
            )));
        }
        let list;
        syn::parenthesized!(list in self.input);
        list.parse()
    }

    /// Reads a key that stands alone.
    pub fn flag(&self) -> Result<()> {
        if self.input.peek(Token![=]) || self.has_list() {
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
