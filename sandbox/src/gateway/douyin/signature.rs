//! The signature that Douyin expects. It is made from the body as the gateway would write it, not
//! as it came, so a client that signs any other spelling is refused.

use hmac::Hmac;
use md5::{Digest, Md5};
use sha2::Sha256;

use crate::document::Document;
use crate::signature::keyed;
use crate::wire::Fields;

/// `None` if the query names a `sign_method` that Douyin lacks.
pub(super) fn expected(query: &Fields, body: &str, secret: &str) -> Option<String> {
    let field = |name| query.get(name).map_or("", String::as_str);
    let text = format!(
        "{secret}app_key{}method{}param_json{}timestamp{}v{}{secret}",
        field("app_key"),
        field("method"),
        rewritten(&Document::parse(body)),
        field("timestamp"),
        field("v"),
    );
    match field("sign_method") {
        "" | "md5" => Some(hex::encode(Md5::digest(text))),
        "hmac-sha256" => keyed::<Hmac<Sha256>>(secret, &text).map(hex::encode),
        _ => None,
    }
}

/// Parsing has already sorted the keys.
fn rewritten(value: &Document) -> String {
    match value {
        Document::Null => "null".into(),
        Document::Literal(number) if number.contains('.') && !number.contains(['e', 'E']) => {
            number.trim_end_matches('0').trim_end_matches('.').into()
        }
        Document::Literal(literal) => literal.clone(),
        Document::Text(text) => quoted(text),
        Document::List(items) => {
            let items: Vec<_> = items.iter().map(rewritten).collect();
            format!("[{}]", items.join(","))
        }
        Document::Object(members) => {
            let members: Vec<_> = (members.iter())
                .filter(|(_, value)| !matches!(value, Document::Null))
                .map(|(name, value)| format!("{}:{}", quoted(name), rewritten(value)))
                .collect();
            format!("{{{}}}", members.join(","))
        }
    }
}

fn quoted(text: &str) -> String {
    (serde_json::Value::from(text).to_string())
        .replace('\u{2028}', r"\u2028")
        .replace('\u{2029}', r"\u2029")
}

#[cfg(test)]
mod tests {
    use crate::wire::Fields;

    #[derive(serde::Deserialize)]
    struct Cases {
        signatures: Vec<Vector>,
    }

    #[derive(serde::Deserialize)]
    struct Vector {
        name: String,
        input: Fields,
        result: Fields,
    }

    #[test]
    fn every_vector_is_reproduced() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/cases/douyin.json");
        let cases: Cases = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        assert_eq!(cases.signatures.len(), 16);
        for mut vector in cases.signatures {
            vector.input.insert("v".into(), "2".into());
            let input = &vector.input;
            let sign = super::expected(input, &input["params"], &input["secret"]);
            assert_eq!(sign.unwrap(), vector.result["sign"], "{}", vector.name);
        }
    }
}
