//! A body's XML as JSON values, and back.

use quick_xml::escape::{escape, unescape};
use quick_xml::events::Event;
use serde_json::{Map, Value};

use crate::arguments::Arguments;
use crate::document::Document;
use crate::refusal::Refusal;
use crate::wire::Wire;

const DEEPEST: usize = 64;

pub(super) fn is_declared(wire: &Wire) -> bool {
    wire.body_is("text/xml") || wire.body_is("application/xml")
}

/// An element whose end is still to come.
#[derive(Default)]
struct Open {
    children: Map<String, Value>,
    text: String,
}

impl Open {
    fn adopt(&mut self, name: &str, child: Self) {
        let value = if child.children.is_empty() {
            child.text.into()
        } else {
            Value::Object(child.children)
        };
        match self.children.get_mut(name) {
            Some(Value::Array(earlier)) => earlier.push(value),
            Some(first) => *first = Value::Array(vec![first.take(), value]),
            None => _ = self.children.insert(name.into(), value),
        }
    }
}

/// The content of `<request>`: an element is a member, and one that repeats is an array.
pub(super) fn read_request(body: &[u8]) -> Option<Value> {
    let mut reader = quick_xml::Reader::from_str(str::from_utf8(body).ok()?);
    reader.config_mut().expand_empty_elements = true;
    let mut open = vec![Open::default()];
    loop {
        match reader.read_event().ok()? {
            Event::Start(_) if open.len() <= DEEPEST => open.push(Open::default()),
            Event::End(tag) => {
                let child = open.pop()?;
                open.last_mut()?.adopt(tag.name().as_ref(), child);
            }
            Event::Text(text) => open.last_mut()?.text.push_str(&text),
            Event::CData(text) => open.last_mut()?.text.push_str(&text),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                open.last_mut()?.text.push_str(&unescape(&reference).ok()?);
            }
            Event::Comment(_) | Event::Decl(_) | Event::PI(_) => {}
            Event::Eof => break,
            Event::Start(_) | Event::Empty(_) | Event::DocType(_) => return None,
        }
    }
    let [mut document] = <[Open; 1]>::try_from(open).ok()?;
    let request = document.children.remove("request")?;
    let is_alone = document.children.is_empty() && document.text.trim().is_empty();
    match request {
        Value::Object(_) if is_alone => Some(request),
        Value::String(text) if is_alone && text.trim().is_empty() => Some(Map::new().into()),
        _ => None,
    }
}

/// The items of `<list><item>`, of which there must be some. One alone is no array.
pub(super) fn items<'a>(
    parent: Arguments<'a>,
    list: &'static str,
    item: &'static str,
) -> Result<Vec<Arguments<'a>>, Refusal> {
    match parent.0.get(list).and_then(|list| list.get(item)) {
        Some(Value::Array(items)) => Ok(items.iter().map(Arguments).collect()),
        Some(only) => Ok(vec![Arguments(only)]),
        None => Err(Refusal::invalid(list, format!("one or more <{item}>"))),
    }
}

pub(super) fn write(root: &str, content: &Document) -> String {
    let mut xml = String::from(r#"<?xml version="1.0" encoding="utf-8"?>"#);
    write_element(&mut xml, root, content);
    xml
}

fn write_element(xml: &mut String, name: &str, content: &Document) {
    if matches!(content, Document::Null) {
        return;
    }
    xml.extend(["<", name, ">"]);
    match content {
        Document::Null => {}
        Document::Literal(text) | Document::Text(text) => xml.push_str(&escape(text.as_str())),
        Document::List(items) => write_items(xml, item_name(name), items),
        Document::Object(fields) => match fields.as_slice() {
            // A script has wrapped this list itself.
            [(inner, Document::List(items))] if inner == item_name(name) => {
                write_items(xml, inner, items);
            }
            _ => fields
                .iter()
                .for_each(|(name, value)| write_element(xml, name, value)),
        },
    }
    xml.extend(["</", name, ">"]);
}

fn write_items(xml: &mut String, name: &str, items: &[Document]) {
    for item in items {
        write_element(xml, name, item);
    }
}

/// Items are named for their type, which for a scripted list has to be guessed.
fn item_name(list: &str) -> &str {
    let stem = if list == "processes" {
        Some("process")
    } else {
        list.strip_suffix("List")
    };
    stem.or(list.strip_suffix('s'))
        .filter(|stem| !stem.is_empty())
        .unwrap_or("item")
}
