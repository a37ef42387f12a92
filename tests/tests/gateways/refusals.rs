//! Each refusal that a gateway can give, and the kind of error that it becomes.

use std::time::Duration;

use kaifang::ErrorKind::{
    self, Clock, Credentials, InvalidRequest, Permission, QuotaExhausted, RateLimited, Rejected,
    Signature, Token, Unavailable,
};
use kaifang::{Endpoint, Error, Kuaishou, Platform, Top, Ymatou, Zhangzhongyun, top};
use kaifang_sandbox::credentials::{
    KUAISHOU_KEY, KUAISHOU_SECRET, KUAISHOU_TOKEN, SHOP, TOP_KEY, TOP_SECRET, TOP_TOKEN,
    YMATOU_KEY, YMATOU_SECRET, YMATOU_TOKEN, ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET,
};
use kaifang_sandbox::{Fault, Received, Reply, Sandbox};

use crate::client;

/// One thing wrong with an otherwise sound call.
#[derive(Clone, Debug)]
enum Flaw {
    Key,
    Secret,
    Token,
    Revoked,
    Method(&'static str),
    Fault(Fault),
    Reply(Reply),
}

const BAN: Flaw = Flaw::Fault(Fault::Ban(Duration::from_secs(601)));
const QUOTA: Flaw = Flaw::Fault(Fault::Quota);
const DOWN: Flaw = Flaw::Fault(Fault::Unavailable);
const PROXY: Flaw = Flaw::Fault(Fault::StatusBefore(502));

/// How to make a sound call on one platform.
struct Sound<P> {
    platform: fn(&'static str, &'static str) -> P,
    credentials: [&'static str; 3],
    method: &'static str,
}

impl<P: Platform> Sound<P> {
    async fn but_for(&self, flaw: &Flaw) -> Error {
        let sandbox = Sandbox::start().await.unwrap();
        let ([mut key, mut secret, mut token], mut method) = (self.credentials, self.method);
        match flaw.clone() {
            Flaw::Key => key = "12345678",
            Flaw::Secret => secret = "not-the-secret",
            Flaw::Token => token = "not-the-token",
            Flaw::Revoked => sandbox.oauth().revoke(SHOP),
            Flaw::Method(other) => method = other,
            Flaw::Fault(fault) => sandbox.on_any().fault(fault),
            Flaw::Reply(reply) => sandbox.on_any().reply(reply),
        }
        let client = client(&sandbox, (self.platform)(key, secret), token);
        client
            .untyped(Endpoint::new(method).idempotent())
            .call()
            .await
            .unwrap_err()
    }

    async fn check(&self, rows: impl IntoIterator<Item = (Flaw, ErrorKind, Option<&str>)>) {
        for (flaw, kind, code) in rows {
            let error = self.but_for(&flaw).await;
            assert_eq!(error.kind(), kind, "{flaw:?}: {error}");
            assert!(code.is_none() || error.code() == code, "{flaw:?}: {error}");
        }
    }
}

fn top(platform: fn(&'static str, &'static str) -> Top) -> Sound<Top> {
    Sound {
        platform,
        credentials: [TOP_KEY, TOP_SECRET, TOP_TOKEN],
        method: "taobao.time.get",
    }
}

#[tokio::test]
async fn top_refusals_have_the_same_kinds_in_every_format() {
    let remote = |sub_code| {
        Flaw::Reply(Reply::detailed_error(
            15,
            "Remote service error",
            sub_code,
            "…",
        ))
    };
    for sound in [
        top(Top::new),
        top(|key, secret| Top::new(key, secret).format(top::Format::SimplifiedJson)),
        top(|key, secret| Top::new(key, secret).format(top::Format::Xml)),
    ] {
        let rows = [
            (Flaw::Key, Credentials, Some("29")),
            (Flaw::Secret, Signature, Some("25")),
            (Flaw::Token, Token, Some("27")),
            (Flaw::Revoked, Token, Some("27")),
            (
                Flaw::Reply(Reply::error(31, "Invalid timestamp")),
                Clock,
                Some("31"),
            ),
            (
                Flaw::Method("taobao.no.such.method"),
                InvalidRequest,
                Some("22"),
            ),
            (
                Flaw::Method("taobao.user.seller.get"),
                InvalidRequest,
                Some("40"),
            ),
            (BAN, RateLimited, Some("7")),
            (QUOTA, QuotaExhausted, Some("7")),
            (DOWN, Unavailable, Some("10")),
            (PROXY, Unavailable, None),
            (
                Flaw::Reply(Reply::error(11, "Insufficient isv permissions")),
                Permission,
                Some("11"),
            ),
            (
                remote("isp.top-remote-connection-timeout"),
                Unavailable,
                Some("15"),
            ),
            (remote("isv.trade-not-exist"), Rejected, Some("15")),
        ];
        sound.check(rows).await;
    }
}

#[tokio::test]
async fn a_top_ban_gives_its_length_sub_code_and_request_id() {
    let error = top(Top::new).but_for(&BAN).await;
    assert_eq!(error.retry_after(), Some(Duration::from_secs(601)));
    assert_eq!(
        error.sub_code(),
        Some("accesscontrol.limited-by-app-api-access-count")
    );
    assert_eq!(error.request_id(), Some("sandbox1"));
}

#[tokio::test]
async fn kuaishou_refusals_are_known_by_code_or_by_text() {
    let sound = Sound {
        platform: Kuaishou::new,
        credentials: [KUAISHOU_KEY, KUAISHOU_SECRET, KUAISHOU_TOKEN],
        method: "open.user.seller.get",
    };
    let saying = |message| Flaw::Reply(Reply::error(21, message));
    let rows = [
        (Flaw::Secret, Signature, None),
        (Flaw::Token, Token, Some("28")),
        (Flaw::Revoked, Token, Some("24")),
        (BAN, RateLimited, None),
        (QUOTA, QuotaExhausted, None),
        (DOWN, Unavailable, None),
        (saying("验签失败"), Signature, None),
        (saying("[1017] exceed quota limit"), QuotaExhausted, None),
        (saying("token中无scope权限"), Permission, None),
        (saying("order operation reject"), Rejected, Some("21")),
        // Kuaishou has published neither a code nor a text for these.
        (Flaw::Key, Rejected, None),
        (Flaw::Method("open.no.such.method"), Rejected, None),
    ];
    sound.check(rows).await;
}

#[tokio::test]
async fn zhangzhongyun_refusals_are_known_by_status() {
    let sound = Sound {
        platform: Zhangzhongyun::new,
        credentials: [ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET, "unused"],
        method: "/partners/channel/channels/list",
    };
    let status = |status| Flaw::Reply(Reply::error(status, "参数错误"));
    let rows = [
        (Flaw::Key, Credentials, Some("401")),
        (Flaw::Secret, Credentials, Some("401")),
        (Flaw::Method("/partners/nothing"), Rejected, Some("404")),
        (QUOTA, QuotaExhausted, Some("429")),
        (DOWN, Unavailable, Some("503")),
        (PROXY, Unavailable, None),
        (status(400), InvalidRequest, Some("400")),
        (status(422), InvalidRequest, Some("422")),
        (status(403), Permission, Some("403")),
    ];
    sound.check(rows).await;
}

#[tokio::test]
async fn ymatou_refusals_are_known_by_code() {
    let sound = Sound {
        platform: Ymatou::new,
        credentials: [YMATOU_KEY, YMATOU_SECRET, YMATOU_TOKEN],
        method: "ymatou.logistics.companies.get",
    };
    let rows = [
        (
            Flaw::Method("ymatou.order.detail.get"),
            InvalidRequest,
            Some("0001"),
        ),
        (Flaw::Token, Token, Some("0002")),
        (
            Flaw::Reply(Reply::error("0003", "非法请求时间")),
            Clock,
            Some("0003"),
        ),
        (Flaw::Key, Signature, Some("0004")),
        (Flaw::Secret, Signature, Some("0004")),
        (
            Flaw::Method("ymatou.no.such.method"),
            InvalidRequest,
            Some("0005"),
        ),
        (
            Flaw::Reply(Reply::error("0006", "业务请求参数JSON格式不正确")),
            InvalidRequest,
            Some("0006"),
        ),
        (DOWN, Unavailable, Some("0009")),
        (PROXY, Unavailable, None),
        (
            Flaw::Reply(Reply::error("1001", "订单不存在")),
            Rejected,
            Some("1001"),
        ),
    ];
    sound.check(rows).await;
}

#[tokio::test]
async fn a_timestamp_eleven_minutes_off_is_refused_and_then_corrected() {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox.skew_clock(660);
    sandbox
        .top()
        .untyped("taobao.time.get")
        .call()
        .await
        .unwrap();
    sandbox
        .ymatou()
        .untyped("ymatou.logistics.companies.get")
        .call()
        .await
        .unwrap();
    let seller = Endpoint::new("open.user.seller.get").idempotent();
    sandbox.kuaishou().untyped(seller).call().await.unwrap();
    let received = sandbox.received();
    let refusals: Vec<_> = received.iter().map(Received::refusal).collect();
    assert_eq!(
        refusals,
        [Some("31"), None, Some("0003"), None, Some("9999"), None]
    );
}
