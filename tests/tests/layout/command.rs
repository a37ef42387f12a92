//! The command's modules lie in rows, and none of them on a circle of imports.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::{code_of, sources};

/// The rows of `docs/architecture.md`, in order.
const ROWS: [&str; 7] = [
    "output",
    "exit",
    "input",
    "generator",
    "store",
    "platforms",
    "commands",
];

/// The names that lead from the crate's root to a module or an item.
type Path = Vec<String>;

/// The paths that each module's code mentions.
type Modules = BTreeMap<Path, Vec<Path>>;

/// Every path of several names in `code`, with `a::{b, c}` as `a::b` and `a::c`.
fn mentions(code: TokenStream, prefix: &[String], found: &mut Vec<Path>) {
    let (mut path, mut goes_on) = (prefix.to_vec(), true);
    for token in code.into_iter().chain(code_of(";")) {
        match token {
            TokenTree::Punct(mark) if mark.as_char() == ':' => {
                goes_on |= mark.spacing() == proc_macro2::Spacing::Joint;
            }
            TokenTree::Ident(name) if goes_on => {
                path.push(name.to_string());
                goes_on = false;
            }
            TokenTree::Group(list) if goes_on && list.delimiter() == Delimiter::Brace => {
                mentions(list.stream(), &path, found);
                path = prefix.to_vec();
            }
            other => {
                found.extend((path.len() > prefix.len().max(1)).then_some(path));
                (path, goes_on) = (prefix.to_vec(), true);
                match other {
                    TokenTree::Ident(name) => {
                        path.push(name.to_string());
                        goes_on = false;
                    }
                    TokenTree::Group(inner) => mentions(inner.stream(), &[], found),
                    _ => {}
                }
            }
        }
    }
}

fn modules(files: impl IntoIterator<Item = (String, TokenStream)>) -> Modules {
    let module = |(file, code): (String, TokenStream)| {
        let names = file.trim_end_matches(".rs").split(['/', '\\']);
        let names = names.filter(|name| !["mod", "main"].contains(name));
        let own: Path = names.map(str::to_owned).collect();
        let mut paths = Vec::new();
        mentions(code, &[], &mut paths);
        let from_the_root = |path: Path| {
            path.into_iter().fold(own.clone(), |mut whole, name| {
                match &*name {
                    "crate" => whole.clear(),
                    "super" => _ = whole.pop(),
                    "self" => {}
                    _ => whole.push(name),
                }
                whole
            })
        };
        let paths = paths.into_iter().map(from_the_root).collect();
        (own, paths)
    };
    files.into_iter().map(module).collect()
}

/// The module that defines what a path names, through the `pub use` of any `mod.rs` on the way.
fn home(modules: &Modules, path: &[String]) -> Path {
    let is_module = |length: &usize| modules.contains_key(&path[..*length]);
    let (module, rest) = path.split_at((0..=path.len()).rfind(is_module).unwrap());
    let is_its_source = |other: &&Path| {
        other.len() > module.len() + 1
            && modules.contains_key(&other[..=module.len()])
            && other.starts_with(module)
            && other.last() == rest.first()
    };
    let source = modules[module].iter().find(is_its_source);
    source.map_or_else(|| module.to_vec(), |source| home(modules, source))
}

/// Which imports which, each pair taken at the level of the folder where the two part.
fn imports(modules: &Modules) -> BTreeSet<(Path, Path)> {
    let mut imports = BTreeSet::new();
    for (from, paths) in modules {
        for to in paths.iter().map(|path| home(modules, path)) {
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            let cut = |path: &Path| path.iter().take(shared + 1).cloned().collect::<Path>();
            imports.extend((*from != to).then(|| (cut(from), cut(&to))));
        }
    }
    imports
}

/// The imports from which others lead back.
fn circles(modules: &Modules) -> Vec<String> {
    let imports = imports(modules);
    let leads_back = |(start, next): &&(Path, Path)| {
        let (mut seen, mut open) = (BTreeSet::new(), vec![next]);
        while let Some(at) = open.pop() {
            let onward = imports
                .iter()
                .filter(|(from, to)| from == at && seen.insert(to));
            open.extend(onward.map(|(_, to)| to));
        }
        seen.contains(start)
    };
    let line = |(from, to): &(Path, Path)| format!("{} -> {}", from.join("::"), to.join("::"));
    imports.iter().filter(leads_back).map(line).collect()
}

fn the_command() -> Modules {
    let files = sources("cli/src").into_iter();
    modules(files.map(|(path, code)| (path.display().to_string(), code)))
}

#[test]
fn no_module_lies_on_a_circle() {
    let circles = circles(&the_command());
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn a_module_imports_only_from_the_rows_above_it_and_no_command_from_another() {
    let row = |name: &str| ROWS.iter().position(|row| *row == name).expect(name);
    for (from, to) in &imports(&the_command()) {
        match (&from[..], &to[..]) {
            ([from], [to]) => assert!(row(to) < row(from), "{from} imports {to}"),
            ([folder, from], [_, to]) => assert_ne!(folder, "commands", "{from} imports {to}"),
            _ => {}
        }
    }
}

#[test]
fn the_generator_knows_nothing_of_the_command_line() {
    for (path, code) in sources("cli/src/generator") {
        let code = code.to_string();
        for word in ["clap", "output ::", "exit ::", "fs ::", "env ::"] {
            assert!(!code.contains(word), "{} has {word}", path.display());
        }
    }
}

#[test]
fn a_circle_is_seen_however_it_is_written() {
    for (b, is_a_circle) in [
        ("use super::a::A;", true),
        ("use super::{A as Other, c};", true),
        ("fn f() { g(crate::x::a::h()) }", true),
        ("use super::Own;", true),
        ("use super::c::{self, C}; fn f(a: u8) {}", false),
    ] {
        let files = [
            ("main.rs", ""),
            ("x/mod.rs", "pub use self::{a::A, b::B}; pub struct Own;"),
            ("x/a.rs", "use crate::x::B;"),
            ("x/b.rs", b),
            ("x/c.rs", ""),
        ];
        let modules = modules(files.map(|(path, code)| (path.to_owned(), code_of(code))));
        assert_eq!(!circles(&modules).is_empty(), is_a_circle, "{b}");
    }
}
