//! The keys on requests, in combinations that none of the eight gateways has.

use kaifang::platform::Secret;
use kaifang::store::MemoryStore;
use kaifang::{
    Auth, Client, Endpoint, ErrorKind, File, Qimen, Timestamp, Verb, open_api, open_platform,
};
use md5::{Digest, Md5};

use super::gateways::{Alibaba, Dewu, Shopee, Suning, TikTokShop, Wangdiantong};
use super::{body, client, decoded, morning, query};

/// Declares a platform with these keys, and signs one request with a text, a number and a list.
macro_rules! signed {
    ([$($request:tt)*] $($keys:tt)*) => {{
        #[open_platform(name = "any", host = "https://example.com", $($keys)*)]
        struct Any {
            key: String,
            secret: Secret,
        }

        #[open_api(platform = Any, method = "order.get", $($request)*)]
        struct Get {
            note_text: String,
            id: u64,
            tags: Vec<String>,
        }

        let shop = client(Any::new("k", "s3cret")).with_shop_token("a/b", "t0ken");
        Get::new("a \"b\"&<c>", 7, ["x", "y"]).sign(&shop, morning()).unwrap()
    }};
}

fn md5(text: &str) -> String {
    hex::encode(Md5::digest(text))
}

#[test]
fn a_form_is_signed_as_sent_when_the_signature_is_elsewhere() {
    let request = signed!([]
        form("key" = "{key}"),
        lists = "commas",
        headers("x-sign" = "{key}:{sign}", "x-hash" = "{body|md5|upper}"),
        sign(text = "{body}{secret}", digest = "md5", output = "hex"),
    );
    let form = "key=k&id=7&note_text=a%20%22b%22%26%3Cc%3E&tags=x%2Cy";
    assert_eq!(body(&request), form);
    assert_eq!(
        request.headers()["x-sign"],
        format!("k:{}", md5(&format!("{form}s3cret")))
    );
    assert_eq!(request.headers()["x-hash"], md5(form).to_uppercase());
}

#[test]
fn a_get_has_the_body_in_its_query_and_signs_no_body() {
    let request = signed!([verb = "GET"]
        time = "millis",
        names = "camelCase",
        json("at" = "{time}", "token" = "{token}"),
        query("sign" = "{sign}"),
        sign(text = "{pairs}|{body}|{secret}", pair = "{name}:{value}", join = ", ", digest = "md5", output = "hex"),
    );
    let text = r#"at:1795138200000, id:7, noteText:a "b"&<c>, tags:["x","y"], token:t0ken||s3cret"#;
    let sent = decoded(query(&request).as_bytes());
    assert_eq!((request.method().as_str(), body(&request)), ("GET", ""));
    assert_eq!(
        (&sent["sign"], &*sent["tags"], sent.len()),
        (&md5(text), r#"["x","y"]"#, 6)
    );
}

#[test]
fn json_keeps_the_types_of_its_values_unless_it_says_text() {
    let typed = signed!([] time = "seconds", json("at" = "{time}", "data" = "{json}", "v" = "1"));
    assert_eq!(
        body(&typed),
        r#"{"at":1795138200,"data":{"note_text":"a \"b\"&<c>","id":7,"tags":["x","y"]},"v":"1"}"#
    );
    let texts = signed!([] time = "seconds", json("at" = "{time}"), json_values = "text");
    assert_eq!(
        body(&texts),
        r#"{"at":"1795138200","id":"7","note_text":"a \"b\"&<c>","tags":"[\"x\",\"y\"]"}"#
    );
}

#[test]
fn xml_can_hold_json_and_its_signature_leaves_out_what_it_is_told_to() {
    let request = signed!([]
        xml("data" = "{json}", "sign" = "{sign}", "token" = "{token}"),
        xml_root = "call",
        query("m" = "{method}"),
        sign(text = "{pairs}", except = ["token", "data"], unsent("key" = "{secret}"), digest = "md5", output = "hex"),
    );
    assert_eq!(request.signed_text().unwrap(), "key***morder.get");
    let sent: super::Pairs = quick_xml::de::from_str(body(&request)).unwrap();
    assert!(body(&request).starts_with("<call><data>"));
    assert_eq!(sent["sign"], md5("keys3cretmorder.get"));
    assert_eq!(
        sent["data"],
        r#"{"note_text":"a \"b\"&<c>","id":7,"tags":["x","y"]}"#
    );
}

#[test]
fn with_no_body_key_a_post_has_everything_in_its_query() {
    let request = signed!([] path = "/{shop}/{method|slashes}", query("key" = "{key}"));
    assert_eq!((request.method().as_str(), body(&request)), ("POST", ""));
    assert_eq!(request.uri().path(), "/a%2Fb/order/get");
    assert_eq!(decoded(query(&request).as_bytes()).len(), 4);
    assert_eq!(request.signed_text(), None);
}

#[test]
fn a_get_that_is_too_long_is_signed_again_as_a_post() {
    let request = signed!([idempotent]
        verb = "GET if idempotent",
        url_limit = 60,
        headers("sign" = "{sign}", "Content-Type" = "application/json;charset=utf-8"),
        body = "{json}",
        sign(text = "{pairs}{body}{secret}", digest = "md5", output = "hex"),
    );
    assert_eq!((request.method().as_str(), query(&request)), ("POST", ""));
    assert_eq!(
        request.headers()["sign"],
        md5(&format!("{}s3cret", body(&request)))
    );
    let content_types: Vec<_> = request.headers().get_all("content-type").iter().collect();
    assert_eq!(content_types, ["application/json;charset=utf-8"]);
}

#[test]
fn a_secret_is_masked_whatever_filter_it_passes() {
    let request = signed!([]
        headers("sign" = "{sign}"),
        body = r#"{{"token":"{token}"}}"#,
        sign(text = "{secret|base64}{token|md5}{body|upper}", digest = "sha256", output = "base64"),
    );
    assert_eq!(request.signed_text().unwrap(), r#"******{"TOKEN":"***"}"#);
}

#[test]
fn a_header_whose_placeholders_are_all_empty_is_left_out() {
    #[open_platform(
        name = "bearer",
        host = "https://example.com",
        path = "{method}",
        headers("Authorization" = "Bearer {token}", "x-secret" = "{secret}", "x-region" = "{region}"),
        body = "{json}"
    )]
    struct Bearer {
        key: String,
        #[open_platform(sent)]
        secret: Secret,
        region: Option<String>,
    }

    let app = client(Bearer::new(" k\n", "s3cret"));
    let request = app.untyped("/a/b").sign(morning()).unwrap();
    assert_eq!((request.headers().len(), body(&request)), (2, "{}"));
    assert!(request.to_string().contains("x-secret: ***"));

    let shop = client(Bearer::new("k", "s3cret").region("cn")).with_token("t");
    let request = shop.untyped("/a/b").sign(morning()).unwrap();
    assert_eq!(request.headers()["authorization"], "Bearer t");
    assert_eq!(request.headers()["x-region"], "cn");
}

#[test]
fn a_field_can_go_in_the_query_of_a_post() {
    #[open_api(platform = TikTokShop, method = "order/202309/orders/search")]
    struct Search {
        #[open_api(query)]
        page_size: u32,
        // The body has names of its own.
        timestamp: Timestamp,
    }

    let app = client(TikTokShop::new("k", "s3cret"));
    let request = Search::new(20, morning()).sign(&app, morning()).unwrap();
    assert_eq!(body(&request), r#"{"timestamp":1795138200}"#);
    assert!(query(&request).ends_with("&page_size=20"));
}

#[test]
fn an_upload_is_multipart_and_signs_neither_its_files_nor_its_body() {
    #[open_platform(
        name = "uploads",
        host = "https://example.com",
        query("sign" = "{sign}"),
        body = "{json}",
        files(host = "https://files.example.com", path = "/upload"),
        sign(text = "{path}{pairs}{body}", digest = "hmac-md5", output = "hex")
    )]
    struct Uploads {
        key: String,
        secret: Secret,
    }

    let request = client(Uploads::new("k", "s3cret"))
        .untyped("put")
        .param("use", "cover");
    let request = request
        .param("data", &File::new("a.png", "PNG"))
        .sign(morning())
        .unwrap();
    assert!(
        request
            .uri()
            .to_string()
            .starts_with("https://files.example.com/upload?sign=")
    );
    assert_eq!(request.signed_text().unwrap(), "/uploadusecover");
    assert!(
        body(&request).contains("\r\n\r\ncover\r\n") && body(&request).contains("\r\n\r\nPNG\r\n")
    );
}

#[tokio::test]
async fn a_stored_shop_is_called_under_its_id() {
    let app = Client::builder(Shopee::new("k", "s3cret")).store(MemoryStore::new());
    let app = app.build().unwrap();
    app.save_token("14701711", "t0ken").await.unwrap();
    let shop = app.shop("14701711");
    shop.load_token().await.unwrap();

    let request = shop.untyped("shop/get").sign(morning()).unwrap();
    assert_eq!(decoded(query(&request).as_bytes())["shop_id"], "14701711");
    let public = shop.untyped(Endpoint::new("public/get").with_auth(Auth::None));
    assert_eq!(
        public.sign(morning()).unwrap().signed_text().unwrap(),
        "k/api/v2/public/get1795138200"
    );
}

#[test]
fn a_blank_credential_is_left_out_unless_it_must_not_be_blank() {
    let request = client(Wangdiantong::new("k", "s", " "))
        .untyped("a")
        .sign(morning());
    assert!(!decoded(request.unwrap().body()).contains_key("sid"));
    let refused = client(Qimen::new("k", "s", " "))
        .untyped("a.b")
        .sign(morning());
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Credentials);
}

#[test]
fn a_second_name_stays_text_in_a_body_template() {
    let endpoint = Endpoint::new("a.b").with_service("x\":1,\"y");
    let request = client(Suning::new("k", "s3cret"))
        .untyped(endpoint)
        .sign(morning())
        .unwrap();
    assert_eq!(
        body(&request),
        r#"{"sn_request":{"sn_body":{"x\":1,\"y":{}}}}"#
    );
}

#[test]
fn what_a_gateway_would_misread_is_refused_before_sending() {
    let get = || Endpoint::new("a/b").with_verb(Verb::Get);
    let (shopee, dewu) = (client(Shopee::new("k", "s")), client(Dewu::new("k", "s")));
    let alibaba = client(Alibaba::new("k", "s"));
    let erp = client(Wangdiantong::new("k", "s", "seller"));
    for (signed, said) in [
        (shopee.untyped("../admin").sign(morning()), "is a path"),
        (shopee.untyped("a?b=1").sign(morning()), "is a path"),
        (
            shopee.untyped(get()).param("shop_id", &1).sign(morning()),
            "`shop_id` is one of",
        ),
        (
            dewu.untyped("a").param("sign", &1).sign(morning()),
            "`sign` is one of",
        ),
        (
            erp.untyped("a").param("sid", &1).sign(morning()),
            "`sid` is one of",
        ),
        (
            dewu.untyped(get()).param("ids", &["1,2"]).sign(morning()),
            "holds a comma",
        ),
        (alibaba.untyped("a").sign(morning()), "with_service"),
        (
            alibaba
                .untyped(Endpoint::new("a").with_service(".."))
                .sign(morning()),
            "part of the path",
        ),
    ] {
        let error = signed.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidRequest, "{error}");
        assert!(error.message().contains(said), "{error}");
    }
    // In the body the list keeps its elements, so the comma is only signed.
    assert!(
        dewu.untyped("a")
            .param("ids", &["1,2"])
            .sign(morning())
            .is_ok()
    );
}
