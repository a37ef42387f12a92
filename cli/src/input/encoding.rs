//! `--encoding`: what a file without a byte-order mark is written in.

use std::borrow::Cow;

use clap::Args;
use encoding_rs::UTF_8;

#[derive(Debug, Clone, Copy, Default, Args)]
pub struct Encoding {
    /// The encoding of files that have no byte-order mark, such as gbk or big5 [default: utf-8]
    #[arg(long, value_name = "LABEL", value_parser = labelled)]
    encoding: Option<&'static encoding_rs::Encoding>,
}

fn labelled(label: &str) -> Result<&'static encoding_rs::Encoding, &'static str> {
    encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("no encoding has this label; try gbk, gb18030, big5 or utf-16le")
}

/// Bytes that are not text in the encoding that they were read in.
pub struct Malformed {
    pub before: String,
    pub encoding: &'static str,
}

impl Encoding {
    pub fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, Malformed> {
        let (text, used, is_malformed) = self.encoding.unwrap_or(UTF_8).decode(bytes);
        // Neither JSON nor XML may hold a NUL, but UTF-16 that is read as UTF-8 does.
        match text.find(|c| c == '\0' || is_malformed && c == char::REPLACEMENT_CHARACTER) {
            None => Ok(text),
            Some(fault) => Err(Malformed {
                before: text[..fault].to_owned(),
                encoding: used.name(),
            }),
        }
    }
}
