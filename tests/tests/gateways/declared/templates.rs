//! What becomes of a value in a template: how it is escaped, left out and masked.

use kaifang::platform::Secret;
use kaifang::{Empty, Endpoint, ErrorKind, SignedRequest, Value, Verb, open_api, open_platform};
use serde::Deserialize;

use super::gateways::{Dewu, TikTokShop};
use super::{body, client, decoded, morning, query};

const NOTE: &str = r#"a"]]><b>&\"#;
const NOTE_AS_JSON: &str = r#"{"note":"a\"]]><b>&\\"}"#;
const TOKEN: &str = r#"t<0>&'k"en"#;

/// A client of a platform with these keys.
macro_rules! app {
    ($($keys:tt)*) => {{
        #[open_platform(name = "any", host = "https://example.com", $($keys)*)]
        struct Any {
            key: String,
            #[open_platform(sent)]
            secret: Secret,
        }
        client(Any::new("k", "s3cret"))
    }};
}

macro_rules! signed {
    ($($keys:tt)*) => {{
        let shop = app!($($keys)*).with_token(TOKEN);
        shop.untyped("a").param("note", NOTE).sign(morning()).unwrap()
    }};
}

#[derive(Deserialize)]
struct Call {
    token: String,
    data: String,
}

fn parts(call: &Call) -> [&str; 2] {
    [&call.token, &call.data]
}

#[test]
fn a_document_in_a_json_string_is_that_strings_text() {
    let read = |request: SignedRequest| serde_json::from_slice::<Call>(request.body()).unwrap();
    let json = signed!(body = r#"{{"a\"":1,"token":"{token}","data":"{json}"}}"#);
    assert_eq!(parts(&read(json)), [TOKEN, NOTE_AS_JSON]);

    let xml = signed!(body = r#"{{"token":"{token}","data":"{xml}"}}"#);
    assert_eq!(xml.headers()["content-type"], "application/json");
    let data = r"<xml><note>a&quot;]]&gt;&lt;b&gt;&amp;\</note></xml>";
    assert_eq!(parts(&read(xml)), [TOKEN, data]);
}

#[test]
fn a_value_in_an_xml_template_stays_text() {
    for request in [
        signed!(body = "\n <a><token>{token}</token><data>{json}</data></a>"),
        signed!(body = "<a><data><![CDATA[{json}]]></data><token>{token}</token></a>"),
        signed!(body = "<a><token><![CDATA[{token}]]></token><data>{json}</data></a>"),
    ] {
        let call: Call = quick_xml::de::from_str(body(&request)).unwrap();
        assert_eq!(parts(&call), [TOKEN, NOTE_AS_JSON]);
        assert!(!format!("{request:?}").contains("t&lt;0"), "{request}");
    }
}

#[test]
fn a_secret_that_is_sent_through_a_filter_is_not_printed() {
    let request = signed!(
        headers("Authorization" = "Basic {secret|base64}"),
        query("t" = "{token|base64}"),
        form("password" = "{secret|md5|upper}"),
    );
    assert_eq!(request.headers()["authorization"], "Basic czNjcmV0");
    let printed = request.to_string();
    for masked in ["Basic ***\n", "?t=***\n", "password=***&"] {
        assert!(printed.contains(masked), "{printed}");
    }
}

#[test]
fn a_filter_makes_nothing_of_a_token_that_is_not_there() {
    let app = app!(headers("x-token" = "{token|md5}", "x-body" = "{body|md5}"));
    let request = app.untyped("a").sign(morning()).unwrap();
    assert_eq!(request.headers().get("x-token"), None);
    // An empty body is still a body.
    assert_eq!(
        request.headers()["x-body"],
        "d41d8cd98f00b204e9800998ecf8427e"
    );
}

#[test]
fn the_text_that_is_shown_is_that_of_the_verb_that_is_sent() {
    let app = app!(
        verb = "GET if idempotent",
        url_limit = 100,
        query("sign" = "{sign}", "t" = "{token}"),
        body = "{json}",
        sign(text = "{pairs}|{body}", digest = "hmac-md5", output = "hex"),
    );
    for (token, text) in [(4, "id7t***|"), (60, r#"t***|{"id":7}"#)] {
        let shop = app.with_token("x".repeat(token));
        let request = shop
            .untyped(Endpoint::new("a").idempotent())
            .param("id", &7);
        assert_eq!(
            request.sign(morning()).unwrap().signed_text().unwrap(),
            text
        );
    }
}

#[test]
fn an_empty_value_is_refused_where_a_json_platform_would_send_it_as_bare_text() {
    let dewu = client(Dewu::new("k", "s"));
    let get = || dewu.untyped(Endpoint::new("a").with_verb(Verb::Get));
    for request in [get().param("ids", ""), get().param("ids", &[0_u64; 0])] {
        let error = request.sign(morning()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidRequest);
        assert!(
            error
                .message()
                .contains("`ids` cannot be sent: it is empty")
        );
    }
    let sent = get().param_or("ids", "", Empty::Send).sign(morning());
    assert_eq!(decoded(query(&sent.unwrap()).as_bytes())["ids"], "");
    let posted = dewu.untyped("a").param("ids", "").sign(morning()).unwrap();
    assert!(body(&posted).ends_with(r#""ids":""}"#));
}

#[test]
fn a_first_cursor_in_the_query_is_left_out() {
    #[derive(Deserialize)]
    struct Page {
        orders: Vec<Value>,
        next_page_token: Option<String>,
    }
    #[open_api(
        platform = TikTokShop,
        method = "order/202309/orders/search",
        response = Page,
        paged(rows = orders, item = Value, cursor = page_token, next = next_page_token)
    )]
    struct Search {
        #[open_api(query)]
        page_token: String,
    }

    let app = client(TikTokShop::new("k", "s3cret"));
    let request = Search::new("").sign(&app, morning()).unwrap();
    assert!(!request.to_string().contains("page_token"), "{request}");
}
