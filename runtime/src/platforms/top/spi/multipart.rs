//! The text parts of a `multipart/form-data` body.
//!
//! multer is asynchronous, and sees no file name that is in GBK or is given as `filename*`. It would
//! take such a file for a text part, and the signature would fail.

use memchr::memmem;

use super::unreadable;
use crate::Error;

/// Hands on each text part's name and content. Files are passed over, since they are not signed.
pub(super) fn texts(
    content_type: &str,
    body: &[u8],
    mut take: impl FnMut(&[u8], &[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    let broken = || unreadable("the multipart body is broken or cut short");
    let boundary = attribute(content_type.as_bytes(), "boundary").ok_or_else(broken)?;
    let delimiter = [b"\r\n--", boundary].concat();
    let finder = memmem::Finder::new(&delimiter);
    let split = |bytes| {
        let at = finder.find(bytes)?;
        Some((&bytes[..at], &bytes[at + delimiter.len()..]))
    };

    // The first delimiter needs no line break before it.
    let first = body.strip_prefix(&delimiter[2..]);
    let mut rest = first.or_else(|| Some(split(body)?.1)).ok_or_else(broken)?;
    while !rest.starts_with(b"--") {
        let (part, after) = split(rest).ok_or_else(broken)?;
        let blank_line = memmem::find(part, b"\r\n\r\n").ok_or_else(broken)?;
        let disposition = disposition(&part[..blank_line]).ok_or_else(broken)?;
        if attribute(disposition, "filename")
            .or(attribute(disposition, "filename*"))
            .is_none()
        {
            take(
                attribute(disposition, "name").ok_or_else(broken)?,
                &part[blank_line + 4..],
            )?;
        }
        rest = after;
    }
    Ok(())
}

fn disposition(headers: &[u8]) -> Option<&[u8]> {
    let mut lines = headers.split(|byte| *byte == b'\n');
    lines.find_map(|line| value_after(line, b':', "content-disposition"))
}

/// The value of `; name=value` in a header, without its quotes.
pub(super) fn attribute<'a>(header: &'a [u8], name: &str) -> Option<&'a [u8]> {
    let mut quoted = false;
    let mut attributes = header.split(|byte| {
        quoted ^= *byte == b'"';
        *byte == b';' && !quoted
    });
    let value = attributes.find_map(|attribute| value_after(attribute, b'=', name))?;
    let bare = value
        .strip_prefix(b"\"")
        .and_then(|value| value.strip_suffix(b"\""));
    Some(bare.unwrap_or(value))
}

fn value_after<'a>(text: &'a [u8], separator: u8, name: &str) -> Option<&'a [u8]> {
    let at = memchr::memchr(separator, text)?;
    let is_named = text[..at]
        .trim_ascii()
        .eq_ignore_ascii_case(name.as_bytes());
    is_named.then(|| text[at + 1..].trim_ascii())
}
