//! Writes part of a document back out as compact, strictly valid JSON.

use super::document::{Document, Kind, Slot};
use crate::value::write_quoted;

pub(super) fn to_json(document: &Document<'_>, slot: &Slot, index: usize) -> String {
    let mut json = String::new();
    write_value(document, slot, index, &mut json);
    json
}

fn write_value(document: &Document<'_>, slot: &Slot, index: usize, json: &mut String) {
    match slot.kind {
        Kind::Null => json.push_str("null"),
        Kind::Bool | Kind::Number => json.push_str(document.text(slot.text)),
        Kind::String | Kind::XmlText => write_quoted(json, document.text(slot.text)),
        Kind::Array | Kind::Object | Kind::XmlParent => {
            let is_object = slot.kind.has_entries();
            json.push(if is_object { '{' } else { '[' });
            for (position, child) in document.children(index).enumerate() {
                if position > 0 {
                    json.push(',');
                }
                if is_object {
                    write_quoted(json, document.text(document.slot(child).key));
                    json.push(':');
                }
                write_value(document, document.slot(child), child, json);
            }
            json.push(if is_object { '}' } else { ']' });
        }
    }
}
