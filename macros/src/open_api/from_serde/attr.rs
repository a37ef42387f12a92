//! Reads `#[serde(...)]`. What cannot be read is passed over: serde's derive reports it.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::{Attribute, Ident, LitStr, Meta, parse_quote};

use crate::keys::is_comma;

/// One `key` or `key = value`.
pub struct SerdeKey {
    pub ident: Ident,
    /// Its string for writing: that of `key = "a"`, or of `key(serialize = "a")`.
    pub text: Option<String>,
    /// The `#[cfg]`s under which it is there.
    pub cfgs: Vec<Attribute>,
}

/// The keys of serde and of `serde_with`, inside `cfg_attr` too.
pub fn read(attrs: &[Attribute]) -> Vec<SerdeKey> {
    let mut keys = Vec::new();
    for attr in attrs {
        if let Meta::List(list) = &attr.meta
            && let Some(name) = list.path.get_ident()
        {
            read_list(name, &list.tokens, &[], &mut keys);
        }
    }
    keys
}

fn read_list(name: &Ident, list: &TokenStream, cfgs: &[Attribute], keys: &mut Vec<SerdeKey>) {
    if name == "serde" || name == "serde_as" {
        for entry in entries(list) {
            if let [TokenTree::Ident(ident), value @ ..] = &*entry {
                keys.push(SerdeKey {
                    ident: ident.clone(),
                    text: text_for_writing(value),
                    cfgs: cfgs.to_vec(),
                });
            }
        }
    } else if name == "cfg_attr"
        && let [condition, attrs @ ..] = &*entries(list)
    {
        let cfgs = [cfgs, &[parse_quote!(#[cfg(#(#condition)*)])]].concat();
        for attr in attrs {
            if let [TokenTree::Ident(name), TokenTree::Group(list)] = &**attr {
                read_list(name, &list.stream(), &cfgs, keys);
            }
        }
    }
}

fn text_for_writing(value: &[TokenTree]) -> Option<String> {
    match value {
        [TokenTree::Punct(_), literal] => {
            let literal = syn::parse2::<LitStr>(literal.clone().into());
            literal.ok().as_ref().map(LitStr::value)
        }
        [TokenTree::Group(sides)] => {
            entries(&sides.stream())
                .iter()
                .find_map(|side| match &**side {
                    [TokenTree::Ident(side), value @ ..] if side == "serialize" => {
                        text_for_writing(value)
                    }
                    _ => None,
                })
        }
        _ => None,
    }
}

/// What lies between the commas.
fn entries(list: &TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens = ungrouped(list.clone());
    tokens.split(is_comma).map(<[_]>::to_vec).collect()
}

/// `macro_rules!` hands over a `$key:meta` in a group without delimiters.
fn ungrouped(list: TokenStream) -> Vec<TokenTree> {
    let open = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            ungrouped(group.stream())
        }
        token => vec![token],
    };
    list.into_iter().flat_map(open).collect()
}

/// A field's name under `rename_all = rule`. serde splits words only at `_`, unlike `heck`.
pub fn rename(field: &str, rule: &str) -> Option<String> {
    let pascal = || {
        let words = field.split('_');
        words
            .map(|word| with_initial(word, char::to_ascii_uppercase))
            .collect::<String>()
    };
    Some(match rule {
        "lowercase" | "snake_case" => field.to_owned(),
        "UPPERCASE" | "SCREAMING_SNAKE_CASE" => field.to_ascii_uppercase(),
        "PascalCase" => pascal(),
        "camelCase" => with_initial(&pascal(), char::to_ascii_lowercase),
        "kebab-case" => field.replace('_', "-"),
        "SCREAMING-KEBAB-CASE" => field.to_ascii_uppercase().replace('_', "-"),
        _ => return None,
    })
}

fn with_initial(word: &str, case: fn(&char) -> char) -> String {
    let mut letters = word.chars();
    let initial = letters.next().as_ref().map(case);
    initial.into_iter().chain(letters).collect()
}
