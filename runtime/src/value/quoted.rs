//! Text as a JSON string, for the request encoder and for [`RawJson`](super::RawJson).

/// Appends `text` as a JSON string.
pub(crate) fn write_quoted(json: &mut String, text: &str) {
    #[expect(
        clippy::needless_bitwise_bool,
        reason = "without an early exit, this looks at many bytes at once"
    )]
    let needs_escapes = text.bytes().fold(false, |found, byte| {
        found | (byte < b' ') | (byte == b'"') | (byte == b'\\')
    });
    if needs_escapes {
        json.push_str(&serde_json::Value::from(text).to_string());
    } else {
        json.push('"');
        json.push_str(text);
        json.push('"');
    }
}
