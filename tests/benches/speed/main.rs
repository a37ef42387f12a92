//! kaifang against what a careful user would write by hand, in one run, by the client's CPU time.
//!
//! `cargo bench --bench speed [-- WORD]` runs the comparisons whose names hold the word.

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
    let report = measure::Report::new(word.unwrap_or_default());
    signing::compare(&report);
    calls::compare(&report, &server::Server::start());
}
