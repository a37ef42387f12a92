//! TOP's three forms of reply: JSON, simplified JSON and XML.

use crate::answer::Answer;
use crate::document::{Document, object};
use crate::gateway::Call;
use crate::refusal::Wording;

/// TOP lets these reach JSON strings raw, which strict parsers refuse.
const UNESCAPED: [char; 3] = ['\t', '\n', '\r'];

pub(super) fn seal(call: &Call, content: Result<Document, Wording>, request_id: &str) -> Answer {
    let succeeded = content.is_ok();
    let (root, content) = match content {
        Ok(Document::Null) => (wrapper(&call.method), object! {}),
        Ok(payload) => (wrapper(&call.method), payload),
        Err(wording) => ("error_response".into(), failure(wording)),
    };
    let content = plain(&root, content.with("request_id", request_id));

    let mut body = String::new();
    if call.wire.field("format") != Some("json") {
        body.push_str(r#"<?xml version="1.0" encoding="utf-8" ?>"#);
        write_xml(&mut body, &root, &content);
        body.push_str("<!--sandbox-->");
        return Answer::new(200, "text/xml", body);
    }
    let document = match call.wire.field("simplify") {
        Some("true") if succeeded => content,
        _ => wrap_lists("", Document::Object(vec![(root.into(), content)])),
    };
    document.write_json(&mut body, &UNESCAPED);
    Answer::new(200, "text/javascript", body)
}

fn wrapper(method: &str) -> String {
    let name = method.strip_prefix("taobao.").unwrap_or(method);
    format!(
        "{}_response",
        name.replace(|c: char| !c.is_ascii_alphanumeric(), "_")
    )
}

fn failure(wording: Wording) -> Document {
    object! {
        "code": wording.numeric_code(),
        "msg": wording.message,
        "sub_code": wording.sub_code,
        "sub_msg": wording.sub_message,
    }
}

/// What TOP calls each element of the list `field`. It is really the name of the element's type,
/// so for a scripted payload this is a guess; clients cannot depend on it either way.
fn element<'a>(field: &'a str, items: &[Document]) -> &'a str {
    let has = |wanted: &str| match items.first() {
        Some(Document::Object(fields)) => fields.iter().any(|(name, _)| name == wanted),
        _ => false,
    };
    match (field, items.first()) {
        (_, Some(Document::Text(_))) => "string",
        (_, Some(Document::Literal(_))) => "number",
        ("messages", _) => "tmc_message",
        ("logistics_companies", _) => "logistics_company",
        ("receiver_list", _) => "receiver",
        ("modules", _) if has("waybill_code") => "waybill_cloud_print_response",
        ("modules", _) if has("success") => "waybill_cloud_print_with_result_desc_response",
        ("datas", _) if has("standard_templates") => "standard_template_result",
        ("datas", _) if has("user_std_templates") => "user_template_result",
        ("standard_templates", _) => "standard_template_do",
        ("user_std_templates", _) => "user_template_do",
        _ => field
            .strip_suffix('s')
            .filter(|stem| !stem.is_empty())
            .unwrap_or(field),
    }
}

/// Leaves out nulls and empty lists, as TOP does, and unwraps lists that a script wrapped itself.
fn plain(name: &str, document: Document) -> Document {
    match document {
        Document::List(items) => items.into_iter().map(|item| plain("", item)).collect(),
        Document::Object(mut fields) => {
            if let [(inner, Document::List(items))] = fields.as_slice()
                && inner == element(name, items)
            {
                return plain(name, fields.remove(0).1);
            }
            let fields = fields
                .into_iter()
                .filter_map(|(name, value)| match plain(&name, value) {
                    Document::Null => None,
                    Document::List(items) if items.is_empty() => None,
                    value => Some((name, value)),
                });
            Document::Object(fields.collect())
        }
        scalar => scalar,
    }
}

fn wrap_lists(name: &str, document: Document) -> Document {
    match document {
        Document::List(items) => {
            let element = element(name, &items).to_owned();
            let items = items
                .into_iter()
                .map(|item| wrap_lists(&element, item))
                .collect();
            Document::Object(vec![(element.into(), items)])
        }
        Document::Object(fields) => {
            let fields = fields.into_iter().map(|(name, value)| {
                let value = wrap_lists(&name, value);
                (name, value)
            });
            Document::Object(fields.collect())
        }
        scalar => scalar,
    }
}

fn write_xml(out: &mut String, name: &str, document: &Document) {
    let attribute = if matches!(document, Document::List(_)) {
        r#" list="true""#
    } else {
        ""
    };
    out.extend(["<", name, attribute, ">"]);
    match document {
        Document::Null => {}
        Document::Literal(text) | Document::Text(text) => write_xml_text(out, text),
        Document::List(items) => {
            for item in items {
                write_xml(out, element(name, items), item);
            }
        }
        Document::Object(fields) => {
            for (name, value) in fields {
                write_xml(out, name, value);
            }
        }
    }
    out.extend(["</", name, ">"]);
}

fn write_xml_text(out: &mut String, text: &str) {
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            // An XML parser would turn a raw one into a line feed.
            '\r' => out.push_str("&#13;"),
            _ => out.push(character),
        }
    }
}
