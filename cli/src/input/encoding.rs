//! Telling UTF-8, UTF-16 and GBK apart.

use encoding_rs::{DecoderResult, Encoding, GB18030, UTF_8, UTF_16BE, UTF_16LE};

/// Both bytes of every character in GB 2312, the everyday part of GBK, are at least this.
const GB2312_FLOOR: u8 = 0xA1;

/// A file's text and its encoding. The error is the text before the first byte that cannot be read.
pub fn decode(bytes: &[u8]) -> Result<(String, &'static Encoding), String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (detect(bytes), 0));
    let bytes = &bytes[mark..];
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    // Neither JSON nor XML may hold a NUL: it is the sign of UTF-32 or of a binary file.
    if let Some(nul) = text.find('\0') {
        text.truncate(nul);
        return Err(text);
    }
    match result {
        DecoderResult::InputEmpty => Ok((text, encoding)),
        DecoderResult::OutputFull | DecoderResult::Malformed(..) => Err(text),
    }
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    // JSON and XML start with an ASCII character, half of which is zero in UTF-16.
    match bytes {
        [0, _, ..] => UTF_16BE,
        [_, 0, ..] => UTF_16LE,
        _ => match str::from_utf8(bytes) {
            Ok(text) if is_gbk_that_passes_for_utf8(text) => GB18030,
            Err(_) if has_gb2312(bytes) && !is_damaged_utf8(bytes) => GB18030,
            _ => UTF_8,
        },
    }
}

/// A few words in GBK are also valid UTF-8: 女装 reads as `Ůװ`. They give themselves away by
/// landing among phonetic signs and rare scripts, with nothing else in the text to vouch for UTF-8.
pub fn is_gbk_that_passes_for_utf8(text: &str) -> bool {
    let wide = || text.chars().filter(|c| !c.is_ascii());
    let is_gb2312 = |c: char| match c.encode_utf8(&mut [0; 4]).as_bytes() {
        [_, trail] => *trail >= GB2312_FLOOR,
        _ => false,
    };
    let is_rare = |c| matches!(c, '\u{1C0}'..='\u{2FF}' | '\u{460}'..='\u{5FF}' | '\u{700}'..);
    wide().all(is_gb2312) && wide().any(is_rare)
}

/// Western code pages are often valid GBK by accident, but seldom have two accents in a row.
fn has_gb2312(bytes: &[u8]) -> bool {
    bytes
        .windows(2)
        .any(|pair| pair.iter().all(|&byte| byte >= GB2312_FLOOR))
}

/// UTF-8 with a stray byte must be reported, not read as GBK and turned to nonsense.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut chinese, mut faults) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        chinese += chunk.valid().chars().filter(|c| c.len_utf8() == 3).count();
        faults += usize::from(!chunk.invalid().is_empty());
    }
    chinese > faults
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let rows: [(&[u8], &str); 9] = [
            (b"[\xE7\x9F\xAD\xE8\xA2\x96]", "[短袖]"),
            (b"\xEF\xBB\xBF[\xE7\x9F\xAD\xE8\xA2\x96]", "[短袖]"),
            (b"\xFF\xFE[\0\xED\x77\x96\x88]\0", "[短袖]"),
            (b"[\0\xED\x77\x96\x88]\0", "[短袖]"),
            (b"\xFE\xFF\0[\x77\xED\x88\x96\0]", "[短袖]"),
            (b"\0[\x77\xED\x88\x96\0]", "[短袖]"),
            (b"[\xB6\xCC\xD0\xE4]", "[短袖]"),
            (b"[\xC5\xAE\xD7\xB0]", "[女装]"),
            ("[café 5°]".as_bytes(), "[café 5°]"),
        ];
        for (bytes, text) in rows {
            assert_eq!(decode(bytes).unwrap().0, text, "{bytes:x?}");
        }
    }

    #[test]
    fn other_bytes_are_refused_where_they_start() {
        let rows: [(&str, &[u8], &str); 4] = [
            ("Windows-1252", b"[Nestl\xE9s]", "[Nestl"),
            (
                "damaged UTF-8",
                b"[\xE7\x9F\xAD\xE8\xA2\x96\xE8\xA2]",
                "[短袖",
            ),
            ("UTF-16 cut short", b"\xFF\xFE[\0\xED", "["),
            ("UTF-32", b"[\0\0\0]\0\0\0", "["),
        ];
        for (case, bytes, before) in rows {
            assert_eq!(decode(bytes), Err(before.to_owned()), "{case}");
        }
    }
}
