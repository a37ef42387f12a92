//! Bytes as URLs and JSON strings spell them. `percent-encoding` takes two to three times as
//! long; see `docs/architecture.md`.

const DIGITS: &[u8; 16] = b"0123456789ABCDEF";

/// Each byte's spelling, padded, and in the last place its length.
type Table = [[u8; 8]; 256];

macro_rules! table {
    (|$byte:ident, $high:ident, $low:ident| $spelling:expr) => {{
        let (mut table, mut $byte) = ([[0; 8]; 256], 0_u8);
        loop {
            let ($high, $low) = (DIGITS[$byte as usize / 16], DIGITS[$byte as usize % 16]);
            table[$byte as usize] = $spelling;
            if $byte == u8::MAX {
                break table;
            }
            $byte += 1;
        }
    }};
}

/// All but RFC 3986's unreserved characters are escaped, so a space is `%20`, which every decoder reads alike.
static IN_URL: Table = table!(|byte, high, low| match byte {
    b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'-' | b'.' | b'_' | b'~' =>
        [byte, 0, 0, 0, 0, 0, 0, 1],
    _ => [b'%', high, low, 0, 0, 0, 0, 3],
});

static IN_JSON: Table = table!(|byte, high, low| match byte {
    b'"' | b'\\' => [b'\\', byte, 0, 0, 0, 0, 0, 2],
    ..b' ' => [b'\\', b'u', b'0', b'0', high, low, 0, 6],
    _ => [byte, 0, 0, 0, 0, 0, 0, 1],
});

/// Appends each pair between the four `marks`: before the name, after it, after the value, and
/// before every name but the first. `longest` is the most that `table` makes of one byte.
#[inline]
fn write_pairs<'a>(
    out: &mut Vec<u8>,
    (table, longest): (&Table, usize),
    [first, between, last, next]: [&[u8]; 4],
    pairs: impl IntoIterator<Item = (&'a str, impl AsRef<str>)>,
) {
    let (mut end, mut before) = (out.len(), first);
    // Unlike a loop, this runs through each part of a chain without asking which part it is in.
    pairs.into_iter().for_each(|(name, value)| {
        let value = value.as_ref();
        let needed = end + longest * (name.len() + value.len()) + 16;
        if out.len() < needed {
            out.resize(needed.max(out.capacity()), 0);
        }
        let room = out.as_mut_slice();
        end = mark(room, end, std::mem::replace(&mut before, next));
        end = spell(room, end, table, name);
        end = mark(room, end, between);
        end = spell(room, end, table, value);
        end = mark(room, end, last);
    });
    out.truncate(end);
}

#[inline]
fn mark(room: &mut [u8], start: usize, mark: &[u8]) -> usize {
    // Marks are too short to be worth a call to `memcpy`.
    mark.iter().fold(start, |end, &byte| {
        room[end] = byte;
        end + 1
    })
}

/// Most text needs no escape. For the rest, this copies a whole entry for each byte and moves on by
/// its length, so there is no branch to mispredict.
fn spell(room: &mut [u8], start: usize, table: &Table, text: &str) -> usize {
    let lengths = text.bytes().map(|byte| table[usize::from(byte)][7]);
    if lengths.fold(0, |merged, length| merged | length) == 1 {
        let end = start + text.len();
        room[start..end].copy_from_slice(text.as_bytes());
        return end;
    }
    text.bytes().fold(start, |end, byte| {
        let spelling = &table[usize::from(byte)];
        room[end..end + 8].copy_from_slice(spelling);
        end + usize::from(spelling[7])
    })
}

/// Appends `name=value` for each pair, percent-encoded. `first` goes before the first, and `&` before the rest.
pub(super) fn write_form<'a>(
    form: &mut Vec<u8>,
    first: &[u8],
    pairs: impl IntoIterator<Item = (&'a str, impl AsRef<str>)>,
) {
    write_pairs(form, (&IN_URL, 3), [first, b"=", b"", b"&"], pairs);
}

/// Appends a JSON object whose values are all strings.
pub(super) fn write_object<'a>(
    json: &mut Vec<u8>,
    pairs: impl IntoIterator<Item = (&'a str, impl AsRef<str>)>,
) {
    json.push(b'{');
    write_pairs(json, (&IN_JSON, 6), [b"\"", b"\":\"", b"\"", b",\""], pairs);
    json.push(b'}');
}

#[cfg(test)]
mod tests {
    use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

    use super::*;

    #[test]
    fn a_form_is_spelled_as_percent_encoding_spells_it() {
        let reserved = NON_ALPHANUMERIC
            .remove(b'-')
            .remove(b'.')
            .remove(b'_')
            .remove(b'~');
        let reserved = Box::leak(Box::new(reserved));
        let every: String = ('\0'..'\u{200}').chain(['茶', '😀']).collect();
        let mut form = b"/path".to_vec();
        write_form(&mut form, b"?", [(&*every, &*every), ("", ""), ("a", "&")]);
        let escaped = utf8_percent_encode(&every, reserved);
        assert_eq!(
            form,
            format!("/path?{escaped}={escaped}&=&a=%26").as_bytes()
        );
    }

    #[test]
    fn an_object_reads_back_with_serde_json() {
        let every: String = ('\0'..'\u{200}')
            .chain(['\0'; 100])
            .chain(['茶', '😀'])
            .collect();
        let mut json = Vec::new();
        write_object(&mut json, [(&*every, &*every), ("", "")]);
        let read: serde_json::Value = serde_json::from_slice(&json).unwrap();
        assert_eq!(read, serde_json::json!({ &every: every, "": "" }));
    }
}
