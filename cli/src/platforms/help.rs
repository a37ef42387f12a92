//! The ends of the help texts, whose examples come from the platforms.

use super::list::Platform;

pub const CREDENTIALS: &str = "Credentials come from KAIFANG_<PLATFORM>_KEY, _SECRET and _TOKEN.";

/// Every platform's examples of a command.
pub fn examples(command: &str) -> impl Iterator<Item = &'static str> {
    let all = Platform::all().flat_map(|platform| platform.examples().iter().copied());
    all.filter(move |line| line.split(' ').next() == Some(command))
}

/// A list of examples, then remarks a line each.
pub fn closing<'a>(examples: impl IntoIterator<Item = &'a str>, remarks: &[&str]) -> String {
    let examples: Vec<_> = examples.into_iter().collect();
    format!(
        "Examples:\n  kaifang {}\n\n{}",
        examples.join("\n  kaifang "),
        remarks.join("\n")
    )
}

/// For each collection of descriptions that we know of, the command line that adds it.
pub fn known_collections() -> Vec<String> {
    let urls = Platform::all().filter_map(|platform| platform.catalogue()?.collection);
    urls.map(|url| format!("catalog add {url}")).collect()
}
