use kaifang::{Douyin, ErrorKind};
use kaifang_sandbox::Gateway;
use kaifang_sandbox::credentials::{DOUYIN_KEY, DOUYIN_SECRET, DOUYIN_TOKEN};

use super::{Subject, ids_in};

pub(super) const SUBJECT: Subject = Subject {
    gateway: Gateway::Douyin,
    app: |secret| Box::new(Douyin::new(DOUYIN_KEY, secret)),
    secrets: &[DOUYIN_SECRET],
    token: Some(DOUYIN_TOKEN),
    method_prefix: "test.",
    served: ("shop.reputation", "{}"),
    wrong_signature: ErrorKind::Signature,
    checks_the_time: true,
    refusal_code: "40004",
    success: r#"{"code":10000,"msg":"success","data":{"total":1}}"#,
    also_succeeds: |_| false,
    refusals: &[
        r#"{"code":60000,"sub_code":"isv.traffic-limited"}"#,
        r#"{"code":40003,"sub_code":"isv.access-token-expired"}"#,
        r#"{"code":40003,"sub_code":"isv.timestamp-invalid"}"#,
        r#"{"code":50002,"sub_code":"isv.business-failed:60110","sub_msg":"订单已发货"}"#,
    ],
    failures: &[
        r#"{"code":10001,"sub_code":"isv.traffic-limited"}"#,
        r#"{"code":20000,"sub_code":"dop.service-error"}"#,
        r#"{"code":20001}"#,
        r#"{"code":50002,"sub_code":"isv.business-failed:1","sub_msg":"系统繁忙"}"#,
        r#"{"code":90000,"sub_code":"dop.unknown-error"}"#,
        r#"{"err_no":30002,"message":"access_token已过期"}"#,
    ],
    orders: Some(|url, range| {
        let shop = (Douyin::new(DOUYIN_KEY, DOUYIN_SECRET), DOUYIN_TOKEN);
        ids_in(shop, url, range, |order| {
            order.order_id.as_ref()?.parse().ok()
        })
    }),
};
