//! Searches all that every failure prints for secrets and tokens.

use std::fmt::Write;
use std::time::Duration;

use kaifang::{
    Client, Douyin, Error, File, Kuaishou, Pinduoduo, Qimen, QimenCloud, Timestamp, Top, Ymatou,
    Zhangzhongyun,
};
use kaifang_sandbox::{Fault, Gateway, Reply, credentials as fixed};
use kaifang_tests::{Any, GATEWAYS, Rig, SUBJECTS, Subject, Trace, closed_port};

/// A token that looks different in a URL, and whose middle is safe to search for in any spelling.
const AWKWARD_TOKEN: &str = "a+b/sandboxAwkwardToken=\"";

fn assert_clean(text: &str) {
    let tokens = GATEWAYS.map(Any::token);
    let issued = [
        "sandboxAwkwardToken",
        "sandboxAccess",
        "sandboxRefresh",
        "sandboxCode",
    ];
    let secrets = SUBJECTS.iter().flat_map(|subject| subject.secrets).copied();
    for secret in tokens.into_iter().chain(issued).chain(secrets) {
        assert!(!text.contains(secret), "{secret} is in\n{text}");
    }
}

fn printed(error: &Error) -> String {
    let chain = std::iter::successors(Some(error as &dyn std::error::Error), |error| {
        error.source()
    });
    chain.fold(String::new(), |mut text, error| {
        writeln!(text, "{error} {error:?} {error:#?}").unwrap();
        text
    })
}

/// Replies that put `echo` wherever a gateway or proxy might.
fn echoing(gateway: Gateway, echo: &str) -> [Reply; 7] {
    let location = format!("http://127.0.0.1/?{}", echo.replace(' ', "&"));
    let request_id = serde_json::json!({"error_response": {"code": echo, "request_id": echo}, "result": 9, "requestId": echo});
    [
        Reply::detailed_error(Subject::of(gateway).refusal_code, echo, echo, echo),
        Reply::payload(serde_json::json!({ "count": echo, echo: 1 })),
        Reply::raw(200, [], request_id.to_string()),
        Reply::raw(200, [], format!("<{echo}>")),
        Reply::raw(200, [], echo),
        Reply::raw(502, [], echo),
        Reply::raw(302, [("location", &*location)], echo),
    ]
}

#[tokio::test]
async fn no_failure_of_a_call_shows_a_secret() {
    let trace = Trace::start();
    for gateway in GATEWAYS {
        let rig = Rig::with(gateway, |builder| {
            builder
                .max_attempts(1)
                .attempt_timeout(Duration::from_millis(500))
        })
        .await;
        let call = || {
            rig.shop
                .untyped(rig.endpoint("read"))
                .call_as::<std::collections::BTreeMap<String, u8>>()
        };
        let subject = Subject::of(gateway);
        let (secret, token) = (subject.secrets[0], subject.token.unwrap_or_default());

        for reply in echoing(gateway, &format!("session={token} secret={secret}")) {
            rig.next_call().reply(reply);
            assert_clean(&printed(&call().await.unwrap_err()));
        }
        let slow = Fault::Slow(Duration::from_secs(600));
        for fault in [
            Fault::DropBefore,
            Fault::DropAfter,
            slow,
            Fault::StatusAfter(500),
            Fault::Quota,
            Fault::Ban(Duration::from_millis(1)),
        ] {
            rig.next_call().fault(fault);
            assert_clean(&printed(&call().await.unwrap_err()));
        }

        // TLS to a server that speaks none, and a port that nothing listens on.
        let (_socket, port) = closed_port();
        for url in [
            rig.sandbox.url().replace("http:", "https:"),
            format!("http://127.0.0.1:{port}"),
        ] {
            let shop = Any::builder(gateway, &url)
                .build()
                .unwrap()
                .with_token(AWKWARD_TOKEN);
            assert_clean(&printed(
                &shop.untyped(rig.endpoint("read")).call().await.unwrap_err(),
            ));
        }
    }
    assert!(trace.text().contains("attempt{"));
    assert_clean(&trace.text());
}

#[tokio::test]
async fn no_failure_of_oauth_shows_a_secret() {
    let trace = Trace::start();
    for &Subject {
        gateway, secrets, ..
    } in SUBJECTS.iter().filter(|subject| subject.has_oauth())
    {
        let rig = Rig::new(gateway).await;
        rig.sandbox.clear_script();
        let code = rig.sandbox.oauth().consent("tea");
        let secret = secrets[secrets.len() - 1];
        for reply in echoing(gateway, &format!("code={code} secret={secret}")) {
            // Some platforms let a code be sent again.
            rig.sandbox.on_any().reply(reply);
            assert_clean(&printed(&rig.shop.exchange_code(&code).await.unwrap_err()));
        }

        for (index, reply) in echoing(gateway, &format!("refresh_token=sandboxRefresh0 {secret}"))
            .into_iter()
            .enumerate()
        {
            let id = index.to_string();
            let expired = kaifang::oauth::Grant::new("sandboxAccess0")
                .expires_in(Duration::ZERO)
                .refresh_token("sandboxRefresh0");
            assert_clean(&format!(
                "{expired:?} {:?}",
                rig.shop.save_token(&id, expired.clone()).await
            ));
            rig.sandbox.on_any().reply(reply);
            let shop = rig.shop.shop(&id);
            // The second failure is the stored memory of the first.
            for _ in 0..2 {
                assert_clean(&format!(
                    "{shop:?} {}",
                    printed(&shop.load_token().await.unwrap_err())
                ));
            }
        }
    }
    assert!(trace.text().contains("could not be refreshed"));
    assert_clean(&trace.text());
}

#[test]
fn no_value_shows_a_secret() {
    let platforms = (
        Top::new("key", fixed::TOP_SECRET),
        Kuaishou::new("key", fixed::KUAISHOU_SECRET).app_secret(fixed::KUAISHOU_APP_SECRET),
        Zhangzhongyun::new("key", fixed::ZHANGZHONGYUN_SECRET),
        Ymatou::new("key", fixed::YMATOU_SECRET),
        Douyin::new("key", fixed::DOUYIN_SECRET),
        Pinduoduo::new("key", fixed::PINDUODUO_SECRET),
        kaifang::Jd::new("key", fixed::JD_SECRET),
        Qimen::new("key", fixed::QIMEN_SECRET, "owner"),
        QimenCloud::new("key", fixed::QIMEN_SECRET, "provider"),
    );
    assert_clean(&format!(
        "{platforms:#?} {:?}",
        Client::builder(platforms.0.clone())
    ));

    for gateway in GATEWAYS {
        let shop = Any::builder(gateway, "http://127.0.0.1")
            .build()
            .unwrap()
            .with_token(AWKWARD_TOKEN);
        let request = || {
            shop.untyped(Any::method(gateway, "write"))
                .param("title", &"tea")
        };
        let signed = request().sign(Timestamp::now()).unwrap();
        assert!(signed.to_string().contains("tea"));
        assert_clean(&format!(
            "{shop:#?} {:?} {:?} {signed} {signed:#?}",
            request(),
            request().call()
        ));
        if let Ok(upload) = request()
            .param("image", &File::new("a.png", "x"))
            .sign(Timestamp::now())
        {
            assert_clean(&format!("{upload} {upload:?}"));
        }
    }
}
