//! Rewrites JSON in the one form that a gateway writes for itself before it checks a signature.

use super::DecodeError;
use super::document::{Document, Kind};
use crate::Decimal;
use crate::value::write_quoted;

/// The same JSON with its keys sorted by their bytes, decimals trimmed and `null` members left out.
pub(crate) fn canonical(json: &str) -> Result<String, DecodeError> {
    let mut text = String::with_capacity(json.len());
    write_value(&Document::json(json.as_bytes())?, 0, &mut text)?;
    // Java's writers escape the two separators that end a line in JavaScript.
    if text.contains(['\u{2028}', '\u{2029}']) {
        text = text
            .replace('\u{2028}', r"\u2028")
            .replace('\u{2029}', r"\u2029");
    }
    Ok(text)
}

fn write_value(
    document: &Document<'_>,
    index: usize,
    json: &mut String,
) -> Result<(), DecodeError> {
    let slot = document.slot(index);
    match slot.kind {
        Kind::Null => json.push_str("null"),
        Kind::Bool => json.push_str(document.text(slot.text)),
        Kind::Number => write_number(document.text(slot.text), json),
        Kind::String | Kind::XmlText => write_quoted(json, document.text(slot.text)),
        Kind::Array => {
            json.push('[');
            for (position, child) in document.children(index).enumerate() {
                json.extend((position > 0).then_some(','));
                write_value(document, child, json).map_err(|error| error.under_index(position))?;
            }
            json.push(']');
        }
        Kind::Object | Kind::XmlParent => write_object(document, index, json)?,
    }
    Ok(())
}

fn write_object(
    document: &Document<'_>,
    index: usize,
    json: &mut String,
) -> Result<(), DecodeError> {
    let mut members: Vec<_> = document
        .children(index)
        .filter(|&child| document.slot(child).kind != Kind::Null)
        .map(|child| (document.text(document.slot(child).key), child))
        .collect();
    members.sort_unstable();
    json.push('{');
    let mut last = None;
    for (key, child) in members {
        match last.replace(key) {
            // The gateway would keep one of the two, and then compute another signature.
            Some(last) if last == key => {
                return Err(DecodeError::new("the key appears twice").under_key(key));
            }
            Some(_) => json.push(','),
            None => {}
        }
        write_quoted(json, key);
        json.push(':');
        write_value(document, child, json).map_err(|error| error.under_key(key))?;
    }
    json.push('}');
    Ok(())
}

/// Works on the digits, so that no id or price passes through a float.
fn write_number(number: &str, json: &mut String) {
    if number.contains(['e', 'E']) {
        return match number.parse::<Decimal>() {
            Ok(plain) => write_number(&plain.to_string(), json),
            Err(_) => json.push_str(number),
        };
    }
    let trimmed = if number.contains('.') {
        number.trim_end_matches('0').trim_end_matches('.')
    } else {
        number
    };
    json.push_str(if trimmed == "-0" { "0" } else { trimmed });
}
