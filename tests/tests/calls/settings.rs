//! What is refused before anything is sent.

use std::time::Duration;

use kaifang::{
    Client, ClientBuilder, Endpoint, ErrorKind, File, Kuaishou, RateLimit, Timestamp, Top, Ymatou,
};
use kaifang_sandbox::{Gateway, credentials};
use kaifang_tests::Any;

use crate::Rig;

fn top() -> ClientBuilder<Top> {
    Client::builder(Top::new("12345678", "helloworld"))
}

#[test]
fn a_bad_setting_is_refused_by_name() {
    for (builder, cause) in [
        (top().base_url("127.0.0.1:8080"), "base URL"),
        (top().base_url("localhost:8080"), "http://"),
        (top().base_url("http://127.0.0.1/?a=1"), "query"),
        (top().base_url("http://me:hunter2@127.0.0.1"), "password"),
        (top().max_attempts(0), "max_attempts"),
        (top().deadline(Duration::ZERO), "deadline"),
        (top().rate_limit(RateLimit::per_second(0)), "rate_limit"),
        (
            top().refresh_lease(Duration::from_secs(300)),
            "refresh_lease",
        ),
        (Client::builder(Top::new(" ", "helloworld")), "key is blank"),
        (
            Client::builder(Top::new("12345678", "\n")),
            "secret is blank",
        ),
    ] {
        let text = builder.build().unwrap_err().to_string();
        assert!(text.contains(cause) && !text.contains("hunter2"), "{text}");
    }
}

#[test]
fn each_gateway_has_its_address_and_a_base_url_keeps_its_prefix() {
    fn url<P: kaifang::Platform>(builder: ClientBuilder<P>) -> String {
        let request = builder
            .build()
            .unwrap()
            .with_token("token")
            .untyped("open.a.b")
            .sign(Timestamp::now());
        request
            .unwrap()
            .uri()
            .to_string()
            .split('?')
            .next()
            .unwrap()
            .to_owned()
    }
    assert_eq!(url(top()), "https://gw.api.taobao.com/router/rest");
    assert_eq!(
        url(Client::builder(Top::new("k", "s").overseas())),
        "https://api.taobao.com/router/rest"
    );
    assert_eq!(
        url(top().base_url("http://127.0.0.1:81/top/")),
        "http://127.0.0.1:81/top/router/rest"
    );
    assert_eq!(
        url(Client::builder(Kuaishou::new("k", "s"))),
        "https://openapi.kwaixiaodian.com/open/a/b"
    );
    assert_eq!(
        url(Client::builder(Ymatou::new("k", "s"))),
        "https://open.ymatou.com/api/v1"
    );
    assert_eq!(
        url(Client::builder(Ymatou::new("k", "s").handbook_path())),
        "https://open.ymatou.com/apigateway/v1"
    );
}

#[tokio::test]
async fn the_longest_durations_are_no_overflow() {
    let never = Duration::MAX;
    let rig = Rig::with(Gateway::Top, |builder| {
        builder
            .deadline(never)
            .attempt_timeout(never)
            .connect_timeout(never)
            .rate_limit(RateLimit::new(1, never))
    });
    let rig = rig.await;
    let ban = format!("This ban will last for {} more seconds", u64::MAX);
    rig.next_call()
        .reply(kaifang_sandbox::Reply::detailed_error(
            7, "Limited", "", ban,
        ));
    assert_eq!(rig.read().await.unwrap_err().kind(), ErrorKind::RateLimited);
}

#[tokio::test]
async fn pasted_credentials_are_trimmed() {
    let rig = Rig::new(Gateway::Top).await;
    let pasted = |text| format!(" {text}\r\n");
    let top = Top::new(
        pasted(credentials::TOP_KEY),
        pasted(credentials::TOP_SECRET),
    );
    let app = Client::builder(top)
        .base_url(rig.sandbox.url())
        .build()
        .unwrap();
    app.with_token(pasted(credentials::TOP_TOKEN))
        .untyped("taobao.test.read")
        .call()
        .await
        .unwrap();
    assert_eq!(
        rig.sandbox.received()[0].token(),
        Some(credentials::TOP_TOKEN)
    );
}

#[tokio::test]
async fn a_missing_or_blank_token_is_refused_where_one_is_required() {
    for gateway in [Gateway::Kuaishou, Gateway::Ymatou] {
        let rig = Rig::new(gateway).await;
        let app = Any::builder(gateway, rig.sandbox.url()).build().unwrap();
        for client in [app.with_token(" "), app] {
            assert_eq!(
                client
                    .untyped(rig.endpoint("read"))
                    .call()
                    .await
                    .unwrap_err()
                    .kind(),
                ErrorKind::Token
            );
        }
        assert_eq!(rig.arrivals(), 0);
    }
}

#[test]
fn an_untyped_parameter_is_checked_as_a_declared_one_is() {
    let call = |gateway| {
        let app = Any::builder(gateway, "http://127.0.0.1").build().unwrap();
        app.with_token("token")
            .untyped(Endpoint::named(Any::method(gateway, "write")))
    };
    for (request, cause) in [
        (
            call(Gateway::Top).param("timestamp", &1),
            "`timestamp` is one of the platform's own",
        ),
        (
            call(Gateway::Zhangzhongyun).param("key", &1),
            "`key` is one of the platform's own",
        ),
        (
            call(Gateway::Kuaishou).param("a", &1).param("a", &2),
            "given twice",
        ),
        (call(Gateway::Top).param("", &1), "needs a name"),
        (
            call(Gateway::Ymatou).param("image", &File::new("a.png", "x")),
            "takes no files",
        ),
        (call(Gateway::Top).param("tags", &["a,b"]), "holds a comma"),
        (
            call(Gateway::Kuaishou).param("weight", &f64::NAN),
            "not a number",
        ),
    ] {
        let error = request.sign(Timestamp::now()).unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidRequest && error.message().contains(cause),
            "{error}"
        );
    }
}

#[test]
fn an_empty_element_keeps_its_place_in_a_flat_list() {
    let request = top()
        .build()
        .unwrap()
        .untyped("a.b")
        .param("ids", &[Some("a"), Some(""), None, Some("d")]);
    assert_eq!(
        request.sign(Timestamp::now()).unwrap().body(),
        b"ids=a%2C%2C%2Cd"
    );
}

#[tokio::test]
async fn a_file_name_cannot_break_out_of_its_header() {
    let rig = Rig::new(Gateway::Top).await;
    let file = File::new("图\"; name=\"evil\r\n\r\nx\\.png", "contents");
    rig.shop
        .untyped(rig.endpoint("write"))
        .param("image", &file)
        .call()
        .await
        .unwrap();

    let received = &rig.sandbox.received()[0];
    let arrived = received.file("image").unwrap();
    assert_eq!(arrived.name(), "图%22; name=%22evil%0D%0A%0D%0Ax%5C.png");
    assert_eq!(arrived.bytes(), b"contents");
    assert_eq!(
        received.params().as_object().map(serde_json::Map::len),
        Some(0)
    );
}
