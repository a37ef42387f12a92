//! A file that a user hands in, and places in it.

use std::{
    fmt::Display,
    fs::File,
    io::{self, Read},
    path::Path,
};

use anyhow::{Context, Result, anyhow, bail};

use super::encoding::{Encoding, Malformed};

/// The same as the largest reply that a client accepts by default.
const MAX_MEBIBYTES: u64 = 32;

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

    pub fn read(path: &Path, encoding: Encoding) -> Result<Self> {
        Self::decode(path.display(), &read_bytes(path)?, encoding)
    }

    /// Reads standard input to its end, as if it were a file.
    pub fn stdin(encoding: Encoding) -> Result<Self> {
        let name = "standard input";
        Self::decode(name, &read_all(name, Ok(io::stdin()))?, encoding)
    }

    fn decode(name: impl Display, bytes: &[u8], encoding: Encoding) -> Result<Self> {
        match encoding.decode(bytes) {
            Ok(text) => Ok(Self::new(name, text.trim_start_matches('\u{feff}'))),
            Err(Malformed { before, encoding }) => {
                let source = Self::new(name, &before);
                let cause = format!(
                    "this is not valid {encoding}; save the file as UTF-8, or name its encoding \
                     with --encoding, such as gbk or utf-16le"
                );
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
}
