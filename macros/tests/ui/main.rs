//! What the compiler says about each mistake in a declaration.
//!
//! After changing a message, run this with `TRYBUILD=overwrite` and read the diff.

pub mod compiles;

use std::fs;

#[test]
fn each_mistake_gets_its_message() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/fail/*.rs");
}

#[test]
fn each_mistake_gives_one_error_and_no_warning() {
    for entry in fs::read_dir("tests/ui/fail").unwrap() {
        let path = entry.unwrap().path().with_extension("stderr");
        let output = fs::read_to_string(&path).unwrap();
        let count = |level| {
            output
                .lines()
                .filter(|line| line.starts_with(level))
                .count()
        };
        assert_eq!(
            (count("error"), count("warning")),
            (1, 0),
            "{}",
            path.display()
        );
    }
}
