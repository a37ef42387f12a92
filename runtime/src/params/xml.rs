//! Parameters as XML. They are written as JSON first, so that every rule and limit holds alike.

use crate::Error;
use crate::decode::{Document, Node};

/// Respells a JSON object, or nothing at all, as a document with this root.
pub(super) fn document(root: &str, object: &str) -> Result<String, Error> {
    let mut xml = String::with_capacity(2 * object.len() + 32);
    let object = if object.is_empty() { "{}" } else { object };
    let written = match Document::json(object.as_bytes()) {
        Ok(json) if json.root().is_object() => element(&mut xml, root, json.root()),
        Ok(_) => Err(Unwritable::because("XML is made from a struct or a map")),
        Err(error) => Err(Unwritable::because(error.to_string())),
    };
    written.map(|()| xml).map_err(|mut fault| {
        // The root is the platform's, and no part of a parameter's name.
        fault
            .path
            .truncate(fault.path.len().saturating_sub(1).max(1));
        fault.path.reverse();
        let name = if fault.path.is_empty() {
            root.to_owned()
        } else {
            fault.path.join(".")
        };
        Error::invalid(format!(
            "`{}` cannot be sent: {}",
            name.escape_debug(),
            fault.reason
        ))
    })
}

/// Why a value has no spelling in XML.
struct Unwritable {
    /// The names that lead to it, innermost first.
    path: Vec<String>,
    reason: String,
}

impl Unwritable {
    fn because(reason: impl Into<String>) -> Self {
        Self {
            path: Vec::new(),
            reason: reason.into(),
        }
    }
}

fn element(xml: &mut String, name: &str, value: Node<'_>) -> Result<(), Unwritable> {
    let written = if !is_name(name) {
        Err(Unwritable::because(
            "XML cannot hold this name: start with a letter or `_`, and go on with those, digits, `-` or `.`",
        ))
    } else if value.is_list() {
        value.items().try_for_each(|item| single(xml, name, item))
    } else {
        single(xml, name, value)
    };
    written.map_err(|mut fault| {
        fault.path.push(name.to_owned());
        fault
    })
}

fn single(xml: &mut String, name: &str, value: Node<'_>) -> Result<(), Unwritable> {
    if value.is_null() {
        return Ok(());
    }
    if value.is_list() {
        return Err(Unwritable::because(
            "a list inside a list has no name for its elements",
        ));
    }
    xml.extend(["<", name, ">"]);
    for (name, value) in value.entries() {
        element(xml, &name, value)?;
    }
    text(xml, &value.text().unwrap_or_default())?;
    xml.extend(["</", name, ">"]);
    Ok(())
}

fn text(xml: &mut String, text: &str) -> Result<(), Unwritable> {
    for character in text.chars() {
        match character {
            '&' => xml.push_str("&amp;"),
            '<' => xml.push_str("&lt;"),
            '>' => xml.push_str("&gt;"),
            '"' => xml.push_str("&quot;"),
            '\'' => xml.push_str("&apos;"),
            // A parser would turn a raw one into a line feed.
            '\r' => xml.push_str("&#13;"),
            '\t' | '\n' => xml.push(character),
            ..' ' | '\u{fffe}' | '\u{ffff}' => {
                let code = u32::from(character);
                return Err(Unwritable::because(format!(
                    "it has U+{code:04X}, which XML cannot hold"
                )));
            }
            _ => xml.push(character),
        }
    }
    Ok(())
}

/// XML 1.0's `Name`, without the colon, which would ask for a namespace.
fn is_name(name: &str) -> bool {
    let starts = |character: char| {
        matches!(character,
            'A'..='Z' | '_' | 'a'..='z' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}'
            | '\u{f8}'..='\u{2ff}' | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}'
            | '\u{200c}'..='\u{200d}' | '\u{2070}'..='\u{218f}' | '\u{2c00}'..='\u{2fef}'
            | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}'
            | '\u{10000}'..='\u{effff}')
    };
    let follows = |character: char| {
        matches!(character,
            '-' | '.' | '0'..='9' | '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}'..='\u{2040}')
    };
    name.starts_with(starts)
        && name
            .chars()
            .all(|character| starts(character) || follows(character))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn members_are_elements_and_a_list_repeats_its_own() {
        for (json, xml) in [
            ("", "<r></r>"),
            (r#"{"b":1.50,"a":true}"#, "<r><b>1.50</b><a>true</a></r>"),
            (
                r#"{"id":71043000074054292331}"#,
                "<r><id>71043000074054292331</id></r>",
            ),
            (r#"{"a":null,"b":[],"c":""}"#, "<r><c></c></r>"),
            (
                r#"{"s":{"n":[ "1", null, {"x" : 2} ]}}"#,
                "<r><s><n>1</n><n><x>2</x></n></s></r>",
            ),
            (
                r#"{"渠道-1.a":"a\r\n\t😀"}"#,
                "<r><渠道-1.a>a&#13;\n\t😀</渠道-1.a></r>",
            ),
        ] {
            assert_eq!(document("r", json).unwrap(), xml);
        }
    }

    #[test]
    fn what_xml_cannot_hold_is_refused_by_its_path() {
        let deep = r#"{"a":"#.repeat(200) + "1" + &"}".repeat(200);
        for (json, said) in [
            (
                r#"{"p":{"a b":1}}"#,
                "`p.a b` cannot be sent: XML cannot hold this name",
            ),
            (r#"{"a><b":1}"#, "`a><b` cannot be sent"),
            (r#"{"1st":1}"#, "`1st` cannot be sent"),
            (r#"{"x:y":1}"#, "`x:y` cannot be sent"),
            (r#"{"p":{"":1}}"#, "`p.` cannot be sent"),
            (r#"{"a\nb":1}"#, r"`a\nb` cannot be sent"),
            (
                r#"{"p":[{"q":"\u0000"}]}"#,
                "`p.q` cannot be sent: it has U+0000",
            ),
            (r#"{"p":"\uffff"}"#, "it has U+FFFF"),
            (r#"{"p":[[1]]}"#, "a list inside a list"),
            ("[1]", "`r` cannot be sent: XML is made from a struct"),
            (&deep, "the limit of 128 levels"),
        ] {
            let error = document("r", json).unwrap_err();
            assert!(error.message().contains(said), "{json}: {error}");
        }
    }
}
