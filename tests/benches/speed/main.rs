//! kaifang against what a user would write by hand, in one run, by the client's CPU time.
//!
//! `cargo bench --bench speed [-- WORD]` runs the comparisons whose names hold the word. With
//! `--count`, each side runs one batch and is not timed, for callgrind to count its instructions.

mod by_hand;
mod calls;
mod measure;
mod replies;
mod server;
mod signing;

fn main() {
    let word = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'));
    if word.as_deref() == Some(server::ARGUMENT) {
        return server::serve();
    }
    let is_counting = std::env::args().any(|argument| argument == "--count");
    let report = measure::Report::new(word.unwrap_or_default(), is_counting);
    signing::compare(&report);
    calls::compare(&report, &server::Server::start());
}
