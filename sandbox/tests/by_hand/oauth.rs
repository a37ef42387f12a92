//! Codes, rotation, expiry and revocation.

use std::time::Duration;

use kaifang_sandbox::Fault;
use kaifang_sandbox::credentials::{DEMO_CODE, KUAISHOU_APP_SECRET, KUAISHOU_KEY, SHOP};
use reqwest::{Method, RequestBuilder};
use serde_json::{Value, json};

use crate::caller::{Caller, reply};

fn oauth(caller: &Caller, verb: Method, path: &str, rest: &str) -> RequestBuilder {
    let query = format!("app_id={KUAISHOU_KEY}&app_secret={KUAISHOU_APP_SECRET}&{rest}");
    caller.request(verb, path, &query)
}

async fn exchange(caller: &Caller, code: &str) -> Value {
    let rest = format!("grant_type=code&code={code}");
    reply(oauth(caller, Method::GET, "/oauth2/access_token", &rest)).await
}

fn refresh(caller: &Caller, grant: &Value) -> RequestBuilder {
    let rest = format!(
        "grant_type=refresh_token&refresh_token={}",
        field(grant, "refresh_token")
    );
    oauth(caller, Method::POST, "/oauth2/refresh_token", &rest)
}

async fn seller(caller: &Caller, grant: &Value) -> Value {
    let token = [("access_token", field(grant, "access_token"))];
    reply(caller.kuaishou(Method::GET, "open.user.seller.get", &json!({}), &token)).await
}

fn field<'a>(reply: &'a Value, name: &str) -> &'a str {
    reply[name]
        .as_str()
        .unwrap_or_else(|| panic!("no {name} in {reply}"))
}

#[tokio::test]
async fn a_code_works_once_and_for_two_minutes() {
    let caller = Caller::start().await;
    let [code, stale] = ["tea", "tea"].map(|shop| caller.sandbox.oauth().consent(shop));
    let grant = exchange(&caller, &code).await;
    assert_eq!(
        (field(&grant, "open_id"), &grant["expires_in"]),
        ("tea", &json!(172_800))
    );
    assert_eq!(seller(&caller, &grant).await["data"]["openId"], "tea");
    assert_eq!(exchange(&caller, &code).await["result"], 100_200_105);

    caller.sandbox.skew_clock(121);
    assert_eq!(exchange(&caller, &stale).await["result"], 100_200_105);
    for _ in 0..2 {
        assert_eq!(exchange(&caller, DEMO_CODE).await["open_id"], SHOP);
    }
}

#[tokio::test]
async fn a_used_refresh_token_dies_five_minutes_after_its_first_use() {
    let caller = Caller::start().await;
    let first = exchange(&caller, DEMO_CODE).await;
    let second = reply(refresh(&caller, &first)).await;
    assert_ne!(
        field(&first, "refresh_token"),
        field(&second, "refresh_token")
    );

    caller.sandbox.skew_clock(200);
    assert_eq!(reply(refresh(&caller, &first)).await["result"], 1);
    caller.sandbox.skew_clock(301);
    assert_eq!(
        reply(refresh(&caller, &first)).await["error_msg"],
        "refreshToken.discarded"
    );

    let third = reply(refresh(&caller, &second)).await;
    assert!(third["refresh_token_expires_in"].as_i64().unwrap() <= 180 * 86_400 - 301);
    assert_eq!(
        seller(&caller, &first).await["result"],
        1,
        "old access tokens live on"
    );
    assert_eq!(caller.sandbox.oauth().refreshes(SHOP), 3);
}

#[tokio::test]
async fn a_refresh_whose_reply_is_lost_still_rotates() {
    let caller = Caller::start().await;
    caller.sandbox.oauth().set_grace(Duration::ZERO);
    let grant = exchange(&caller, DEMO_CODE).await;
    caller
        .sandbox
        .on("/oauth2/refresh_token")
        .once()
        .fault(Fault::Unavailable);
    caller
        .sandbox
        .on("/oauth2/refresh_token")
        .once()
        .fault(Fault::DropAfter);
    assert_eq!(reply(refresh(&caller, &grant)).await["result"], 100_200_500);
    assert!(refresh(&caller, &grant).send().await.is_err());
    assert_eq!(reply(refresh(&caller, &grant)).await["result"], 100_200_102);
    assert_eq!(caller.sandbox.oauth().refreshes(SHOP), 1);
}

#[tokio::test]
async fn an_expired_token_can_be_refreshed_and_a_revoked_one_cannot() {
    let caller = Caller::start().await;
    let oauth = caller.sandbox.oauth();
    let bystander = exchange(&caller, DEMO_CODE).await;
    let grant = exchange(&caller, &oauth.consent("tea")).await;
    oauth.expire("tea");
    assert_eq!(seller(&caller, &grant).await["result"], 28);
    let grant = reply(refresh(&caller, &grant)).await;
    assert_eq!(seller(&caller, &grant).await["result"], 1);

    oauth.revoke("tea");
    assert_eq!(seller(&caller, &grant).await["result"], 24);
    assert_eq!(
        reply(refresh(&caller, &grant)).await["error_msg"],
        "refreshToken.revokedAuthorization"
    );
    assert_eq!(seller(&caller, &bystander).await["result"], 1);
}

#[tokio::test]
async fn an_access_token_lasts_as_long_as_was_set() {
    let caller = Caller::start().await;
    caller
        .sandbox
        .oauth()
        .set_access_lifetime(Duration::from_secs(60));
    let grant = exchange(&caller, DEMO_CODE).await;
    assert_eq!(grant["expires_in"], 60);
    caller.sandbox.skew_clock(60);
    assert_eq!(seller(&caller, &grant).await["result"], 28);
}

#[tokio::test]
async fn the_apps_own_token_needs_its_secret_and_speaks_for_no_seller() {
    let caller = Caller::start().await;
    let (path, rest) = ("/oauth2/access_token", "grant_type=client_credentials");
    let wrong = caller.request(
        Method::GET,
        path,
        &format!("app_id={KUAISHOU_KEY}&app_secret=x&{rest}"),
    );
    assert_eq!(reply(wrong).await["result"], 100_200_101);
    let grant = reply(oauth(&caller, Method::GET, path, rest)).await;
    assert_eq!(
        seller(&caller, &grant).await["error_msg"],
        "token中无scope权限"
    );
}

#[tokio::test]
async fn top_refreshes_only_tokens_that_have_a_refresh_lifetime() {
    for (seconds, refreshes) in [(600, 1), (0, 0)] {
        let caller = Caller::start().await;
        caller
            .sandbox
            .oauth()
            .set_refresh_lifetime(Duration::from_secs(seconds));
        let create = caller.top(
            "taobao.top.auth.token.create",
            &[("session", ""), ("code", DEMO_CODE)],
        );
        let grant: Value =
            serde_json::from_str(field(&reply(create).await, "token_result")).unwrap();
        assert_eq!(
            (field(&grant, "taobao_open_uid"), &grant["re_expires_in"]),
            (SHOP, &json!(seconds))
        );

        let token = [
            ("session", ""),
            ("refresh_token", field(&grant, "refresh_token")),
        ];
        reply(caller.top("taobao.top.auth.token.refresh", &token)).await;
        assert_eq!(caller.sandbox.oauth().refreshes(SHOP), refreshes);
    }
}
