//! The eight gateways against `cases/family.json`.

use kaifang::platform::{Attempt, Document, Encoding, HttpRequest, Node, Payload, Reply, Secret};
use kaifang::{Auth, Empty, Endpoint, Error, Platform, RawJson, SignedRequest, Value, Verb};

use super::gateways::{
    Alibaba, Dewu, SfExpress, Shopee, Suning, TikTokShop, Wangdiantong, WechatPay,
};
use super::{Pairs, body, client, decoded, morning, query};

const CASES: &[u8] = include_bytes!("../../../cases/family.json");

/// Any of the eight, signing with a case's nonce.
struct Gateway(Box<dyn Platform>, String);

impl Gateway {
    fn new(name: &str, input: Node<'_>) -> Self {
        let [key, secret, account] = ["key", "secret", "account"].map(|name| input.text_of(name));
        let platform: Box<dyn Platform> = match name {
            "1688" => Box::new(Alibaba::new(key, secret)),
            "shopee" => Box::new(Shopee::new(key, secret)),
            "tiktok-shop" => Box::new(TikTokShop::new(key, secret)),
            "dewu" => Box::new(Dewu::new(key, secret)),
            "suning" => Box::new(Suning::new(key, secret)),
            "wangdiantong" => Box::new(Wangdiantong::new(key, secret, account)),
            "sf-express" => Box::new(SfExpress::new(key, secret)),
            "wechat-pay-v2" => Box::new(WechatPay::new(key, secret, account)),
            other => panic!("{other} is not declared"),
        };
        assert_eq!(platform.name(), name);
        Self(platform, input.text_of("nonce").into())
    }
}

impl Platform for Gateway {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn gateway(&self) -> &str {
        self.0.gateway()
    }

    fn app_key(&self) -> &str {
        self.0.app_key()
    }

    fn secrets(&self) -> Vec<&Secret> {
        self.0.secrets()
    }

    fn encoding(&self) -> Encoding {
        self.0.encoding()
    }

    fn auth(&self) -> Auth {
        self.0.auth()
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        self.0.sign(&attempt.with_nonce(&self.1))
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        self.0.open(reply)
    }
}

/// Calls `check` with each gateway's name, its first request's input, and each of its cases in `list`.
fn for_each_case(list: &str, mut check: impl FnMut(&str, Node<'_>, Node<'_>)) -> usize {
    let (cases, mut count) = (Document::json(CASES).unwrap(), 0);
    for gateway in member(cases.root(), "gateways").items() {
        let first = member(gateway, "requests").items().next().unwrap();
        for case in member(gateway, list).items() {
            println!("{}: {}", gateway.text_of("gateway"), case.text_of("name"));
            check(&gateway.text_of("gateway"), member(first, "input"), case);
            count += 1;
        }
    }
    count
}

fn member<'a>(node: Node<'a>, name: &str) -> Node<'a> {
    node.get(name).unwrap_or(Node::empty())
}

fn sign(gateway: &str, input: Node<'_>) -> SignedRequest {
    let in_query = member(input, "query_values").entries();
    let in_query: Vec<&str> = in_query
        .map(|(name, _)| &*name.into_owned().leak())
        .collect();
    let mut endpoint = Endpoint::named(input.text_of("method"))
        .with_service(input.text_of("second_name").into_owned().leak())
        .with_query(in_query.leak());
    if input.text_of("verb") == "GET" {
        endpoint = endpoint.with_verb(Verb::Get);
    }

    let app = client(Gateway::new(gateway, input));
    let caller = match (&*input.text_of("shop"), &*input.text_of("token")) {
        ("", "") => app,
        ("", token) => app.with_token(token),
        (shop, token) => app.with_shop_token(shop, token),
    };
    let values = ["query_values", "values"].map(|list| member(input, list).entries());
    let mut request = caller.untyped(endpoint);
    for (name, value) in values.into_iter().flatten() {
        let value: RawJson = value.to_json().parse().unwrap();
        request = request.param_or(name, &value, Empty::Omit);
    }
    request
        .sign(input.text_of("time").parse().unwrap_or(morning()))
        .unwrap()
}

#[test]
fn each_request_has_the_expected_text_signature_and_layout() {
    let count = for_each_case("requests", |gateway, _, case| {
        let (input, expected) = (member(case, "input"), member(case, "request"));
        let request = sign(gateway, input);

        let mut text = case
            .text_of("signed_text")
            .replace(&*input.text_of("secret"), "***");
        if let Some(token) = input.get("token").and_then(Node::text) {
            text = text.replace(&*token, "***");
        }
        assert_eq!(request.signed_text(), Some(text));

        let pairs = |name| member(expected, name).decode::<Pairs>().unwrap();
        let url = request.uri().to_string();
        assert_eq!(request.method().as_str(), expected.text_of("verb"));
        assert_eq!(url.split('?').next().unwrap(), expected.text_of("url"));
        assert_eq!(decoded(query(&request).as_bytes()), pairs("query"));
        for (name, value) in pairs("headers") {
            assert_eq!(request.headers()[&name], value);
        }
        if expected.get("form").is_some() {
            assert_eq!(decoded(request.body()), pairs("form"));
        } else if expected.get("xml_members").is_some() {
            assert!(body(&request).starts_with("<xml>"));
            let sent: Pairs = quick_xml::de::from_str(body(&request)).unwrap();
            assert_eq!(sent, pairs("xml_members"));
        } else if let Some(members) = expected.get("json_members") {
            let read = |json: &str| serde_json::from_str::<Value>(json).unwrap();
            assert_eq!(read(body(&request)), read(&members.to_json()));
        } else {
            assert_eq!(body(&request), expected.text_of("json"));
        }
    });
    assert_eq!(count, 17);
}

#[test]
fn each_reply_gives_its_payload_or_its_failure() {
    let count = for_each_case("replies", |gateway, input, case| {
        let reply = http::Response::builder().status(&*case.text_of("status"));
        let reply = reply.body(case.text_of("body").into_owned()).unwrap();
        let app = client(Gateway::new(gateway, input));
        let opened = app.open::<Value>(&Endpoint::new("any"), &reply);
        if let Some(expected) = case.get("error") {
            let error = opened.unwrap_err();
            assert_eq!(format!("{:?}", error.kind()), expected.text_of("kind"));
            assert_eq!(error.code(), Some(&*expected.text_of("code")));
            assert_eq!(error.message(), expected.text_of("message"));
            assert_eq!(error.request_id().is_some(), reply.body().contains("r-1"));
            return;
        }
        let payload = opened.unwrap();
        match serde_json::from_str(&member(case, "value").to_json()).unwrap() {
            Value::Object(members) => members
                .iter()
                .for_each(|(name, value)| assert_eq!(&payload[name], value)),
            other => assert_eq!(payload, other),
        }
    });
    assert_eq!(count, 18);
}

#[test]
fn each_declaration_has_at_most_thirty_lines() {
    let declarations = include_str!("gateways.rs").split("\n\n");
    let declarations: Vec<_> = declarations
        .filter(|it| it.contains("#[open_platform("))
        .collect();
    assert_eq!(declarations.len(), 8);
    for declaration in declarations {
        assert!(declaration.lines().count() <= 30, "{declaration}");
    }
}
