use serde::Deserialize;
use serde_json::{Value, json};

use super::{Document, One, assert_all_read_as, looks_like_xml, read, refusal};
use crate::{JsonText, RawJson};

#[test]
fn json_strings_are_unescaped_and_mended() {
    for (body, text) in [
        (r#""\"\\\/\b\f\n\r\t""#, "\"\\/\u{8}\u{c}\n\r\t"),
        ("\"买家\t甲\r\n\0\"", "买家\t甲\r\n\0"),
        (r#""\u7532\uD83D\ude00""#, "甲😀"),
        (r#""买家\ud83d""#, "买家\u{fffd}"),
        (r#""\ude00\ud83d\u0041""#, "\u{fffd}\u{fffd}A"),
        (r#""\ud83d\ud83d\ude00""#, "\u{fffd}😀"),
        ("\u{feff} \"a\"\n", "a"),
    ] {
        assert_all_read_as(&[body], &text.to_owned());
    }
    assert_all_read_as(&[r#"{"\u0076":"\\"}"#], &One { v: "\\".to_owned() });
}

#[test]
fn a_string_may_end_anywhere_in_a_block() {
    for length in 0..200 {
        let (plain, escaped) = ("x".repeat(length), "\"".repeat(length % 5));
        let value = json!([plain, escaped, {"k": plain}, ""]);
        assert_eq!(read(&value.to_string()), Ok(value));
    }
}

#[test]
fn a_member_may_be_of_any_length_and_hold_an_escape_anywhere() {
    for (offset, key, text) in
        (0..8).flat_map(|a| (0..70).flat_map(move |b| [0, 1, 50 - a, 130].map(|c| (a, b, c))))
    {
        let (offset, key, text) = ("x".repeat(offset), "k".repeat(key), "t".repeat(text));
        let value = json!([
            offset,
            {&key: text, "y": "", "z": 1},
            {&key: format!("{text}\":\"")},
            {format!("{key}\":\""): text},
            {&key: [text]},
        ]);
        assert_eq!(read(&format!("{value:#}")).as_ref(), Ok(&value));
        assert_eq!(read(&value.to_string()), Ok(value));
    }
}

#[test]
fn malformed_json_is_refused() {
    for body in [
        "",
        " ",
        "{",
        "[1,]",
        r#"{"a":1,}"#,
        r#"{"a" 1}"#,
        "{a:1}",
        "01",
        "1.",
        "-",
        "1e",
        "+1",
        "tru",
        "nulll",
        "NaN",
        "{} {}",
        r#""\x""#,
        r#""\u12""#,
        r#""\u+123""#,
        r#""\甲""#,
        r#""a\"#,
        r#"1"a""#,
        r#"[\"a"]"#,
        "[1}",
        "\u{c}1",
    ] {
        refusal::<()>(body);
    }
    assert_eq!(
        refusal::<()>(r#"{"a":1;}"#),
        "invalid JSON: expected `,` or `}` at byte 6"
    );
}

#[test]
fn a_reply_cut_anywhere_is_refused() {
    for body in [
        r#"{"a":[1.5e3,true,null,"买\n家\ud83d\ude00"],"b":{}}"#,
        r#"<?xml version="1.0"?><r><a list="true"><b>&amp;<![CDATA[买]]></b></a></r>"#,
    ] {
        for length in 0..body.len() {
            let part = &body.as_bytes()[..length];
            assert!(
                Document::json(part).is_err() && Document::xml(part).is_err(),
                "{length}"
            );
        }
    }
}

#[test]
fn text_in_another_encoding_is_refused() {
    let error = Document::json(b"\"\xc2\xf2\xbc\xd2\"").err().unwrap();
    assert_eq!(error.to_string(), "invalid UTF-8 at byte 1");
}

#[test]
fn xml_text_is_joined_from_its_pieces() {
    for (content, text) in [
        ("A &amp; &#x7532;<![CDATA[ <b>&amp;]]>", "A & 甲 <b>&amp;"),
        ("&lt;&gt;&quot;&apos;&#10;", "<>\"'\n"),
        ("a<!-- b -->c<![CDATA[]]>", "ac"),
        ("<![CDATA[]]>&#0;\u{1}\r\n", "\0\u{1}\r\n"),
        ("a&#xD83D;&#56832;b", "a😀b"),
        ("&#xD83D;a&#xDE00;", "\u{fffd}a\u{fffd}"),
        ("&#xD83D;&#xD83D;&#xDE00;&#xDE00;", "\u{fffd}😀\u{fffd}"),
    ] {
        let body = format!("\u{feff}<r><a>&#xD83D;</a><v>{content}</v></r><!--top-->\n");
        assert_all_read_as(&[&body], &One { v: text.to_owned() });
    }
}

#[test]
fn malformed_xml_is_refused() {
    for body in [
        "<r></s>",
        "<r/><r/>",
        "<r/>x",
        "<r/></r>",
        "<!-- -->",
        "<r/>&",
        "<r>&#x110000;</r>",
        "<r>&#;</r>",
    ] {
        refusal::<()>(body);
    }
}

#[test]
fn document_types_and_entities_are_refused_by_name() {
    let laughs = r#"<!DOCTYPE r [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]><r>&b;</r>"#;
    assert!(refusal::<()>(laughs).contains("DOCTYPE"));
    refusal::<()>(r#"<r><!ENTITY a "ha">&a;</r>"#);
}

#[test]
fn an_ampersand_that_starts_no_reference_is_kept_as_written() {
    for text in [
        "&",
        "&&",
        "a & b",
        "&amp",
        "&;",
        "&nbsp;",
        "尺码:S&M;颜色:红",
        "&#1 款;",
        "a&b=1&c;&",
    ] {
        let body = format!("<r><a>&</a><v>{text}</v><b>;</b></r>");
        assert_all_read_as(&[&body], &One { v: text.to_owned() });
    }
    assert_all_read_as(
        &["<r><v>&&lt;&</v></r>"],
        &One {
            v: "&<&".to_owned(),
        },
    );
}

#[test]
fn a_string_takes_the_text_of_a_json_object_or_list() {
    for json in [
        r#"{"id":71043000074054292321,"cost":0.50}"#,
        r#"[{"a":"甲\n"}]"#,
        "[]",
    ] {
        let v = Some(json.to_owned());
        assert_all_read_as(&[&format!(r#"{{"v":{json}}}"#)], &One { v });
    }
    refusal::<One<String>>("<r><v>a <b>bold</b> title</v></r>");
    refusal::<One<String>>("<r><v>a</v><v>b</v></r>");
}

#[test]
fn xml_is_told_by_its_first_character() {
    for (body, is_xml) in [
        ("<r/>", true),
        ("\u{feff}\n<?xml", true),
        ("\"<\"", false),
        ("", false),
    ] {
        assert_eq!(looks_like_xml(body.as_bytes()), is_xml, "{body}");
    }
}

#[test]
fn nesting_is_read_to_128_levels_and_refused_beyond() {
    // The last doubles the tape's depth, since each level is also a run of siblings.
    for (open, close) in [
        ("[", "]"),
        (r#"{"a":"#, "}"),
        ("<a>", "</a>"),
        ("<a>", "</a><a/>"),
    ] {
        let nested = |depth: usize| {
            let body = format!("{}1{}", open.repeat(depth), close.repeat(depth));
            body.strip_suffix("<a/>").unwrap_or(&body).to_owned()
        };
        read::<Value>(&nested(128)).unwrap();
        read::<RawJson>(&nested(128)).unwrap();
        for depth in [129, 100_000] {
            assert!(refusal::<()>(&nested(depth)).contains("limit of 128"));
        }
    }
}

#[test]
fn json_text_nests_four_deep() {
    #[derive(Debug, Deserialize)]
    struct Nested(#[expect(dead_code)] Option<JsonText<Box<Nested>>>);

    let nested = |levels| (0..levels).fold("null".to_owned(), |json, _| json!(json).to_string());
    assert!(refusal::<Nested>(&nested(5)).contains("limit of 4"));
    read::<Nested>(&nested(4)).unwrap();
}
