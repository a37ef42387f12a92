use crate::{File, JsonText, RawJson};

#[test]
fn json_text_round_trips_through_serde_json() {
    let value = JsonText(vec!["甲".to_owned()]);
    let json = r#""[\"甲\"]""#;
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    for json in [json, r#"["甲"]"#] {
        assert_eq!(
            serde_json::from_str::<JsonText<Vec<String>>>(json).unwrap(),
            value
        );
    }
}

#[test]
fn raw_json_loses_only_the_space_between_values() {
    let (spaced, compact) = (
        r#"{ "b \" \\" : 1.10, "a": " " }"#,
        r#"{"b \" \\":1.10,"a":" "}"#,
    );
    let raw: RawJson = serde_json::from_str(spaced).unwrap();
    assert_eq!(serde_json::to_string(&raw).unwrap(), compact);
    assert_eq!(spaced.parse(), Ok(raw));
    assert!("[1 2]".parse::<RawJson>().is_err());
}

#[test]
fn a_files_contents_stay_out_of_debug() {
    assert_eq!(
        format!("{:?}", File::new("a.txt", "secret")),
        r#"File { name: "a.txt", len: 6 }"#
    );
}
