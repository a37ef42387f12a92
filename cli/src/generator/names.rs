//! Rust names for the platforms' names.

use std::collections::HashMap;

use heck::{ToSnakeCase, ToUpperCamelCase};
use sha2::{Digest, Sha256};

use super::wording::{among, words};

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// Keywords that not even `r#` makes into names.
const PATH_KEYWORDS: [&str; 3] = ["crate", "self", "super"];

/// What a generated file uses, and what a reader expects to mean the prelude's item.
const TAKEN_TYPES: &str = "Box Clone Copy Debug Decimal Default Deserialize Err Fen File From Into \
    JsonText Masked None Ok Option Reply Result Self Send Serialize Some String \
    Sync Timestamp Value Vec";

/// The words of type names that could be any type's, such as `TopResultDto`.
const EMPTY_WORDS: &str = "api array base bean biz bo common content data default detail do dto \
    element entity entry generic hsf info json list map model module obj object open param pojo \
    record req request res resp response result ret return row rq rs service set single struct t \
    top value vo wrapper";

/// Hands out each name once.
#[derive(Debug, Default)]
pub struct Scope {
    /// Each name in use, with the last number tried after it.
    taken: HashMap<String, usize>,
}

impl Scope {
    pub fn of_types() -> Self {
        Self {
            taken: TAKEN_TYPES
                .split_whitespace()
                .map(|name| (name.to_owned(), 1))
                .collect(),
        }
    }

    /// Names a type for the first of the hints that is free, or else numbers the last.
    pub fn type_name(&mut self, hints: &[&str]) -> String {
        let names = hints.iter().map(|hint| ascii(hint).to_upper_camel_case());
        let names: Vec<_> = names
            .filter(|name| name.starts_with(char::is_alphabetic))
            .collect();
        let free = names.iter().find(|name| !self.taken.contains_key(*name));
        self.claim(free.or(names.last()).map_or("Item", String::as_str), "")
    }

    pub fn field(&mut self, wire_name: &str) -> String {
        let mut name = snake(wire_name, "field");
        if PATH_KEYWORDS.contains(&&*name) {
            name.push('_');
        }
        let name = self.claim(&name, if name.ends_with('_') { "" } else { "_" });
        if is_keyword(&name) {
            format!("r#{name}")
        } else {
            name
        }
    }

    fn claim(&mut self, stem: &str, joint: &str) -> String {
        let mut name = stem.to_owned();
        while self.taken.contains_key(&name) {
            let number = self.taken.entry(stem.to_owned()).or_default();
            *number += 1;
            name = format!("{stem}{joint}{number}");
        }
        self.taken.insert(name.clone(), 1);
        name
    }
}

/// The name of a method's or saved reply's module, and so of its file.
pub fn module(name: &str) -> String {
    // A module's name is ASCII, and `订单.json` must not take the file of `商品.json`.
    if name.contains(|c: char| !c.is_ascii() && c.is_alphanumeric()) {
        let digest = hex::encode(&Sha256::digest(name)[..3]);
        return format!("{}_{digest}", snake(name, "reply"));
    }
    let name = snake(name, "reply");
    let unusable = is_keyword(&name) || PATH_KEYWORDS.contains(&&*name);
    if unusable || name == "lib" || name == "main" {
        format!("{name}_reply")
    } else {
        name
    }
}

/// The wire name that the macro and serde make from a field's name, unless it is renamed.
pub fn implied(field: &str, camel_case: bool) -> String {
    let field = field.trim_start_matches("r#");
    if !camel_case {
        return field.to_owned();
    }
    let mut words = field.split('_');
    let mut name = words.next().unwrap_or_default().to_owned();
    for (first, rest) in words.filter_map(|word| word.split_at_checked(1)) {
        name += &first.to_ascii_uppercase();
        name += rest;
    }
    name
}

/// What to call one item of a list: `order` for `orders`, `order_list` and `orderList`.
pub fn singular(list: &str) -> String {
    let list = list.to_snake_case().replace("d_t_o", "dto");
    if let Some(item) = list.strip_suffix("_list") {
        item.to_owned()
    } else if let Some(stem) = list.strip_suffix("ies") {
        format!("{stem}y")
    } else if ["sses", "xes", "ches", "tuses"]
        .iter()
        .any(|end| list.ends_with(end))
    {
        list[..list.len() - 2].to_owned()
    } else if ["ss", "status", "goods", "tics", "sms"]
        .iter()
        .any(|end| list.ends_with(end))
    {
        list
    } else {
        list.trim_end_matches('s').to_owned()
    }
}

/// Whether the name of a type or a field tells nothing of what it holds.
pub fn says_nothing(name: &str) -> bool {
    // The documentation centre makes `Resultlist` of `result_list`.
    let is_empty = |word: &str| {
        let stem = word.strip_suffix("list").unwrap_or(word);
        [word, stem, stem.trim_end_matches('s')]
            .iter()
            .any(|word| among(EMPTY_WORDS, word))
    };
    words(name).iter().all(|word| is_empty(word))
}

/// Whether two names differ only in how their words are joined.
pub fn are_alike(a: &str, b: &str) -> bool {
    words(a).concat() == words(b).concat()
}

fn is_keyword(name: &str) -> bool {
    among(KEYWORDS, name)
}

fn ascii(name: &str) -> String {
    name.replace(|c: char| !c.is_ascii_alphanumeric(), " ")
}

fn snake(name: &str, fallback: &str) -> String {
    match ascii(name).to_snake_case() {
        name if name.is_empty() => fallback.to_owned(),
        name if name.starts_with(char::is_numeric) => format!("{fallback}_{name}"),
        name => name,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_wire_name_gets_its_own_valid_field() {
        let rows = [
            ("numIid", "num_iid"),
            ("num_iid", "num_iid_2"),
            ("num.iid", "num_iid_3"),
            ("type", "r#type"),
            ("Type", "type_2"),
            ("self", "self_"),
            ("Self", "self_2"),
            ("3d_url", "field_3d_url"),
            ("标题", "field"),
        ];
        let mut scope = Scope::default();
        for (wire_name, field) in rows {
            assert_eq!(scope.field(wire_name), field);
        }
    }

    #[test]
    fn a_type_takes_the_first_free_hint() {
        let mut scope = Scope::of_types();
        for name in ["ReplyResult", "ReplyResult2", "ReplyResult3"] {
            assert_eq!(scope.type_name(&["Result", "", "Reply result"]), name);
        }
        assert_eq!(scope.type_name(&["订单"]), "Item");
    }
}
