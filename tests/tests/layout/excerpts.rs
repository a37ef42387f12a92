//! The pages that quote an example say what it says.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The lines without their indentation, each ending in a line break.
fn flush_left<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    lines.flat_map(|line| [line.trim(), "\n"]).collect()
}

fn rust_blocks(page: &str) -> Vec<String> {
    let text = fs::read_to_string(root().join("docs").join(page)).unwrap();
    let (mut lines, mut blocks) = (text.lines(), Vec::new());
    while lines.any(|line| line.starts_with("```rust")) {
        blocks.push(flush_left(lines.by_ref().take_while(|line| *line != "```")));
    }
    assert!(!blocks.is_empty(), "{page} has no code");
    blocks
}

fn sources(example: &str) -> Vec<String> {
    let path = root().join("tests/examples").join(example);
    let files = match fs::read_dir(&path) {
        Ok(folder) => folder.map(|entry| entry.unwrap().path()).collect(),
        Err(_) => vec![path],
    };
    let read = |file| flush_left(fs::read_to_string(file).unwrap().lines());
    files.into_iter().map(read).collect()
}

#[test]
fn each_block_of_code_is_a_passage_of_the_example() {
    for (page, example) in [("guide.md", "guide"), ("new-platform.md", "fifth_platform")] {
        let sources = sources(example);
        for block in rust_blocks(page) {
            let passage = format!("\n{block}");
            assert!(
                sources.iter().any(|source| source.contains(&passage)),
                "{page} has code that {example} does not:{passage}"
            );
        }
    }
}

#[test]
fn the_guide_has_the_same_code_in_both_languages() {
    assert_eq!(rust_blocks("guide.zh-CN.md"), rust_blocks("guide.md"));
}
