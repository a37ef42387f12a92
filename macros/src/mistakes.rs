//! Collecting the user's mistakes, and the wording that their messages share.

use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, Error, Result};

/// The mistakes found so far. A stage notes one and goes on, so that a build shows them all.
#[derive(Default)]
pub struct Mistakes {
    certain: Vec<Error>,
    conditional: TokenStream,
}

impl Mistakes {
    pub fn note(&mut self, error: Error) {
        self.certain.push(error);
    }

    pub fn add(&mut self, at: impl ToTokens, message: impl Display) {
        self.note(Error::new_spanned(at, message));
    }

    /// Notes a mistake that exists only when all of `cfgs` hold, which the compiler alone knows.
    pub fn add_if<'a>(
        &mut self,
        cfgs: impl IntoIterator<Item = &'a Attribute>,
        at: impl ToTokens,
        message: impl Display,
    ) {
        let cfgs = cfgs.into_iter();
        let error = Error::new_spanned(at, message).into_compile_error();
        self.conditional.extend(quote!(#(#cfgs)* #error));
    }

    /// Adds an item that fails to compile if there is a mistake, for what only the compiler knows.
    pub fn add_check(&mut self, item: TokenStream) {
        self.conditional.extend(item);
    }

    pub fn append(&mut self, other: Self) {
        self.certain.extend(other.certain);
        self.conditional.extend(other.conditional);
    }

    /// The value, or `None` with the error noted.
    pub fn check<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.note(error)).ok()
    }

    /// Whether there is a mistake that no `#[cfg]` can take away.
    pub fn any(&self) -> bool {
        !self.certain.is_empty()
    }
}

impl ToTokens for Mistakes {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.certain.iter().map(Error::to_compile_error));
        self.conditional.to_tokens(tokens);
    }
}

/// What to say after a word that is none of `known`: the nearest, or else all of them.
pub fn suggest(word: &str, known: &[&str], spell: fn(&str) -> String) -> String {
    if let Some(nearest) = nearest(word, known) {
        return format!("did you mean {}?", spell(nearest));
    }
    let known: Vec<String> = known.iter().map(|word| spell(word)).collect();
    match known.split_last() {
        Some((last, others @ [_, ..])) => format!("expected {} or {last}", others.join(", ")),
        _ => format!("expected {}", known.concat()),
    }
}

/// Like rustc, takes a word for a slip of the fingers if at most a third of it is wrong.
pub fn nearest<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    let word = word.to_lowercase();
    known
        .iter()
        .map(|known| (strsim::osa_distance(&word, &known.to_lowercase()), *known))
        .filter(|(distance, known)| *distance <= word.len().max(known.len()) / 3)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, known)| known)
}

pub fn as_key(word: &str) -> String {
    format!("`{word}`")
}

pub fn as_text(word: &str) -> String {
    format!("{word:?}")
}

#[cfg(test)]
mod tests {
    use super::{as_key, suggest};

    #[test]
    fn a_near_word_is_suggested_and_a_far_one_gets_the_list() {
        let known = ["min", "max", "max_len", "rename"];
        let all = "expected `min`, `max`, `max_len` or `rename`";
        for (word, advice) in [
            ("mni", "did you mean `min`?"),
            ("MAX", "did you mean `max`?"),
            ("maxlen", "did you mean `max_len`?"),
            ("max_length", "did you mean `max_len`?"),
            ("name", "did you mean `rename`?"),
            ("skip", all),
            ("", all),
        ] {
            assert_eq!(suggest(word, &known, as_key), advice, "{word}");
        }
    }
}
