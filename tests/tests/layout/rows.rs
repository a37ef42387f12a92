//! A module of the runtime imports only from those before it, so none lies on a circle.

use std::collections::HashMap;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

use crate::{code_of, sources};

/// The rows of `docs/architecture.md`. Inside a row, too, imports point backwards.
const ROWS: &[&[&str]] = &[
    &[
        "shared_state",
        "digest",
        "secret",
        "value",
        "clock",
        "endpoint",
        "network",
    ],
    &["decode", "error", "params", "success"],
    &["platform", "request"],
    &["platforms"],
    &["store"],
    &["limits", "tokens"],
    &["client"],
    &["oauth", "blocking", "paging", "private", "vectors"],
];

/// The first name of each path in `code` that starts at the crate's root, `depth` modules up.
fn from_the_root(code: TokenStream, depth: usize, names: &mut Vec<String>) {
    let is_colon =
        |token: &TokenTree| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ':');
    let mut levels_up = 0;
    for token in code.into_iter().filter(|token| !is_colon(token)) {
        let word = token.to_string();
        match token {
            _ if word == "crate" => levels_up = depth,
            _ if word == "super" => levels_up += 1,
            token => {
                match (token, levels_up >= depth) {
                    (TokenTree::Group(list), true) => names.extend(heads(list.stream())),
                    (TokenTree::Group(inner), false) => from_the_root(inner.stream(), depth, names),
                    (_, true) => names.push(word),
                    (_, false) => {}
                }
                levels_up = 0;
            }
        }
    }
}

/// `a` and `c`, of `a::b, c::{d, e}`.
fn heads(list: TokenStream) -> Vec<String> {
    let words: Vec<_> = list.into_iter().map(|token| token.to_string()).collect();
    words
        .split(|word| word == ",")
        .filter_map(|path| path.first().cloned())
        .collect()
}

/// For each name that the root exports, the module that it comes from.
fn exported(root: &TokenStream) -> HashMap<String, String> {
    let mut homes = HashMap::from([("__private".to_owned(), "private".to_owned())]);
    for statement in root.to_string().split(';') {
        if let Some((_, path)) = statement.split_once("pub use self ::") {
            let words = path.split(|c: char| !c.is_alphanumeric() && c != '_');
            let mut words = words.filter(|word| !word.is_empty());
            let module = words.next().unwrap();
            homes.extend(words.map(|name| (name.to_owned(), module.to_owned())));
        }
    }
    homes
}

fn wrong_imports(path: &Path, code: TokenStream, homes: &HashMap<String, String>) -> Vec<String> {
    let place = |module: &str| ROWS.concat().iter().position(|name| *name == module);
    let parts: Vec<_> = path
        .iter()
        .map(|part| part.to_str().unwrap().trim_end_matches(".rs"))
        .collect();
    let own = place(parts[0]).unwrap_or_else(|| panic!("`{}` is in no row", parts[0]));
    let mut names = Vec::new();
    from_the_root(
        code,
        parts.iter().filter(|part| **part != "mod").count(),
        &mut names,
    );

    let is_wrong = |name: &&String| {
        let module = homes
            .get(*name)
            .filter(|_| place(name).is_none())
            .unwrap_or(name);
        // `vectors` is a unit test of every platform.
        let is_a_platform = module == "platforms" && !matches!(parts[0], "platforms" | "vectors");
        // `oauth` only exports names, and a platform has to take them where an outside one would.
        let is_a_public_path = module == "oauth" && parts[0] == "platforms";
        is_a_platform || (!is_a_public_path && place(module).is_some_and(|place| place > own))
    };
    names
        .iter()
        .filter(is_wrong)
        .map(|name| format!("{} imports {name}", path.display()))
        .collect()
}

fn homes() -> HashMap<String, String> {
    exported(&code_of(include_str!("../../../runtime/src/lib.rs")))
}

#[test]
fn no_import_points_the_other_way() {
    let homes = homes();
    let modules = sources("runtime/src")
        .into_iter()
        .filter(|(path, _)| path != Path::new("lib.rs"));
    let wrong: Vec<_> = modules
        .flat_map(|(path, code)| wrong_imports(&path, code, &homes))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_wrong_import_is_seen_however_it_is_written() {
    for (path, code, count) in [
        ("error/mod.rs", "use crate::client::App;", 1),
        ("error/mod.rs", "use super::Client;", 1),
        ("error/text.rs", "use super::Client;", 0),
        (
            "error/text.rs",
            "use super::super::{Endpoint, store::{A, B}, Client};",
            2,
        ),
        ("clock.rs", "fn f() { g(crate::__private::h()) }", 1),
        (
            "client/app.rs",
            "use crate::{Error, Top, platform::Reply};",
            1,
        ),
        ("clock.rs", "pub(crate) fn client() {}", 0),
    ] {
        assert_eq!(
            wrong_imports(Path::new(path), code_of(code), &homes()).len(),
            count,
            "{code}"
        );
    }
}
