//! Serde's attributes that agree with what is sent. `macros/tests/ui` has those that do not.

use kaifang::open_api;
use serde::{Deserialize, Serialize, Serializer};

use crate::wire::sent;

#[derive(Default, Serialize, Deserialize)]
struct Paging {
    page: u32,
}

#[expect(
    clippy::trivially_copy_pass_by_ref,
    reason = "this is what serde passes"
)]
fn text<S: Serializer>(number: &u8, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&format_args!("#{number}"))
}

#[test]
fn attributes_that_agree_or_concern_reading_are_quiet() {
    #[open_api(platform = "top", method = "a.b")]
    #[derive(Serialize, Deserialize)]
    #[serde(
        rename = "Other",
        rename_all = "snake_case",
        bound = "",
        expecting = "a request"
    )]
    struct Get {
        #[serde(rename = "type")]
        #[open_api(rename = "type")]
        kind: u8,
        #[serde(rename(deserialize = "b"), alias = "c", default)]
        a: u8,
        #[serde(skip)]
        #[open_api(skip)]
        cost: u8,
        #[serde(flatten)]
        #[open_api(flatten)]
        paging: Paging,
        #[serde(serialize_with = "text", skip_deserializing)]
        #[open_api(serialize_with = text)]
        id: u8,
        #[serde(skip_serializing_if = "Option::is_none")]
        nick: Option<String>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        #[open_api(max = 9)]
        states: Vec<u8>,
        #[cfg_attr(not(test), serde(rename = "off"))]
        on: bool,
    }
    let request = Get::new(1, 2, Paging::default(), 3, [4], true);
    assert_eq!(
        sent(&request),
        "a=2\nid=#3\non=true\npage=0\nstates=4\ntype=1"
    );
}

#[test]
fn the_rest_of_serdes_keys_for_reading_are_quiet() {
    #[open_api(platform = "top", method = "a.b")]
    #[derive(Default, Serialize, Deserialize)]
    #[serde(crate = "::serde", default, deny_unknown_fields)]
    #[serde(rename_all(deserialize = "UPPERCASE"))]
    struct Read<'a> {
        #[serde(borrow, bound(serialize = ""))]
        nick: &'a str,
        #[serde(deserialize_with = "u8::deserialize")]
        page: u8,
    }
    assert_eq!(sent(&Read::new("a", 1)), "nick=a\npage=1");
}

#[test]
fn a_conversion_for_reading_is_quiet() {
    #[open_api(platform = "top", method = "a.b")]
    #[derive(Deserialize)]
    #[serde(from = "u8")]
    struct Converted {
        page: u8,
    }
    #[open_api(platform = "top", method = "a.b")]
    #[derive(Deserialize)]
    #[serde(try_from = "u8")]
    struct Tried {
        page: u8,
    }
    impl From<u8> for Converted {
        fn from(page: u8) -> Self {
            Self { page }
        }
    }
    impl From<u8> for Tried {
        fn from(page: u8) -> Self {
            Self { page }
        }
    }
    assert_eq!(sent(&Converted::from(2)), "page=2");
    assert_eq!(sent(&Tried::from(3)), "page=3");
}

#[test]
fn a_remote_definition_is_quiet() {
    fn page(paging: &Paging) -> u32 {
        paging.page
    }

    #[open_api(platform = "top", method = "a.b")]
    #[derive(Serialize)]
    #[serde(remote = "Paging")]
    struct Get {
        #[serde(getter = "page")]
        page: u32,
    }
    assert_eq!(sent(&Get::new(1)), "page=1");
    let written = Get::serialize(&Paging { page: 1 }, serde_json::value::Serializer);
    assert_eq!(written.unwrap()["page"], 1);
}

#[test]
fn kuaishous_own_spelling_is_quiet() {
    #[open_api(platform = "kuaishou", method = "a.b")]
    #[derive(Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Get {
        item_id: u8,
        #[serde(rename = "skuId")]
        sku_id: u8,
    }
    assert_eq!(sent(&Get::new(1, 2)), r#"{"itemId":1,"skuId":2}"#);
}

#[test]
fn ignore_serde_sends_what_the_keys_say() {
    #[open_api(platform = "top", method = "a.b", ignore_serde)]
    #[derive(Serialize)]
    #[serde(rename_all = "UPPERCASE")]
    struct Stored {
        #[serde(rename = "type")]
        kind: u8,
        #[serde(skip)]
        states: Vec<u16>,
    }
    assert_eq!(sent(&Stored::new(1, [2])), "kind=1\nstates=2");
}
