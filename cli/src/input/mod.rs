//! The one place that reads what users type, and the files that they hand in.

mod encoding;
mod json;
mod time;
mod typed;
mod walk;

use std::{
    fmt::Display,
    fs::File,
    io::{self, Read},
    path::Path,
};

use anyhow::{Context, Result, anyhow, bail};
use encoding_rs::GB18030;

pub use self::{
    encoding::is_gbk_that_passes_for_utf8,
    json::{Json, Members},
    time::When,
    typed::{mend_flag, names, narrow, warn_if_rounded},
    walk::files_under,
};
use crate::output;

/// The same as the largest reply that a client accepts by default.
const MAX_MEBIBYTES: u64 = 32;

/// How deep lists, objects and elements may nest.
pub const MAX_DEPTH: usize = 64;

/// Reads a whole file, unless it is over the size limit.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    read_all(path.display(), File::open(path))
}

fn read_all(name: impl Display, opened: io::Result<impl Read>) -> Result<Vec<u8>> {
    let limit = MAX_MEBIBYTES << 20;
    let mut bytes = Vec::new();
    // Pipes and devices have no length to ask for, so the limit is on what is read.
    opened
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read {name}"))?;
    if bytes.len() as u64 > limit {
        bail!("{name} is larger than the limit of {MAX_MEBIBYTES} MiB");
    }
    Ok(bytes)
}

/// Text with `\n` for line ends, and the name by which errors refer to it.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
}

impl Source {
    pub fn new(name: impl Display, text: &str) -> Self {
        Self {
            name: name.to_string(),
            text: text.replace("\r\n", "\n").replace('\r', "\n"),
        }
    }

    /// Reads a file in UTF-8, UTF-16 or GBK.
    pub fn read(path: &Path) -> Result<Self> {
        Self::decode(path.display(), &read_bytes(path)?)
    }

    /// Reads standard input to its end, as if it were a file.
    pub fn stdin() -> Result<Self> {
        let name = "standard input";
        Self::decode(name, &read_all(name, Ok(io::stdin()))?)
    }

    fn decode(name: impl Display, bytes: &[u8]) -> Result<Self> {
        match encoding::decode(bytes) {
            Ok((text, encoding)) => {
                // Big5, Korean and Cyrillic text can be valid GBK too.
                if encoding == GB18030 {
                    output::note(format!(
                        "read {name} as GBK; if it is not, save it as UTF-8"
                    ));
                }
                Ok(Self::new(name, text.trim_start_matches('\u{feff}')))
            }
            Err(readable) => {
                let source = Self::new(name, &readable);
                let cause = "this is not valid UTF-8, UTF-16 or GBK; save the file as UTF-8";
                Err(source.error_at(source.text.len(), cause))
            }
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// An error that names the line and column of a byte offset. Columns count characters, as
    /// editors do.
    pub fn error_at(&self, mut offset: usize, cause: impl Display) -> anyhow::Error {
        offset = offset.min(self.text.len());
        while !self.text.is_char_boundary(offset) {
            offset -= 1;
        }
        let before = &self.text[..offset];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        anyhow!("{}, line {line}, column {column}: {cause}", self.name)
    }

    /// The error for nesting that passes [`MAX_DEPTH`] at a byte offset.
    pub fn too_deep_at(&self, offset: usize) -> anyhow::Error {
        self.error_at(
            offset,
            format!("nested deeper than the limit of {MAX_DEPTH} levels"),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_characters_whatever_the_line_ends() {
        for end in ["\n", "\r\n", "\r"] {
            let source = Source::new("a.json", &format!("{{{end}  \"标题\": 女装{end}}}"));
            let error = source.json().unwrap_err().to_string();
            assert_eq!(error, "a.json, line 2, column 9: expected value");
        }
    }
}
