use kaifang::{ErrorKind, Wechat};
use kaifang_sandbox::Gateway;
use kaifang_sandbox::credentials::{WECHAT_KEY, WECHAT_SECRET, WECHAT_TOKEN};

use super::{Subject, ids_in};

pub(super) const SUBJECT: Subject = Subject {
    gateway: Gateway::Wechat,
    app: |secret| Box::new(Wechat::new(WECHAT_KEY, secret)),
    secrets: &[WECHAT_SECRET],
    token: Some(WECHAT_TOKEN),
    method_prefix: "/channels/test/",
    served: ("/channels/ec/basics/info/get", "{}"),
    wrong_signature: ErrorKind::Credentials,
    checks_the_time: false,
    refusal_code: "47001",
    success: r#"{"errcode":0,"errmsg":"ok","total":1}"#,
    also_succeeds: |_| false,
    refusals: &[
        r#"{"errcode":45011,"errmsg":"api minute-quota reach limit"}"#,
        r#"{"errcode":42001,"errmsg":"access_token expired"}"#,
        r#"{"errcode":109001,"errmsg":"订单已发货"}"#,
    ],
    failures: &[
        r#"{"errcode":-1,"errmsg":"system error"}"#,
        r#"{"errcode":100003,"errmsg":"订单修改过于频繁"}"#,
    ],
    orders: Some(|url, range| {
        let shop = (Wechat::new(WECHAT_KEY, WECHAT_SECRET), WECHAT_TOKEN);
        ids_in(shop, url, range, |order| {
            order.order_id.as_ref()?.parse().ok()
        })
    }),
};
