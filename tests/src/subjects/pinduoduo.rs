use kaifang::{ErrorKind, Pinduoduo};
use kaifang_sandbox::Gateway;
use kaifang_sandbox::credentials::{PINDUODUO_KEY, PINDUODUO_SECRET, PINDUODUO_TOKEN};

use super::{Subject, ids_in};

pub(super) const SUBJECT: Subject = Subject {
    gateway: Gateway::Pinduoduo,
    app: |secret| Box::new(Pinduoduo::new(PINDUODUO_KEY, secret)),
    secrets: &[PINDUODUO_SECRET],
    token: Some(PINDUODUO_TOKEN),
    method_prefix: "pdd.test.",
    served: ("pdd.mall.info.get", "{}"),
    wrong_signature: ErrorKind::Signature,
    checks_the_time: true,
    refusal_code: "10000",
    success: r#"{"x_response":{"total":1}}"#,
    // A quarter of its methods have this wrapper.
    also_succeeds: |body| body.starts_with(r#"{"response":{"#),
    refusals: &[
        r#"{"error_response":{"error_code":70031,"error_msg":"调用过于频繁"}}"#,
        r#"{"error_response":{"error_code":52101}}"#,
        r#"{"error_response":{"error_code":10019}}"#,
        r#"{"error_response":{"error_code":10001,"error_msg":"公共参数错误:timestamp"}}"#,
        r#"{"error_response":{"error_code":50001,"sub_code":"70031"}}"#,
    ],
    failures: &[
        r#"{"error_response":{"error_code":50000}}"#,
        r#"{"error_response":{"error_code":52001,"sub_code":"70031"}}"#,
        r#"{"error_response":{"error_code":52103}}"#,
        r#"{"error_response":{}}"#,
    ],
    orders: Some(|url, range| {
        let app = Pinduoduo::new(PINDUODUO_KEY, PINDUODUO_SECRET);
        ids_in((app, PINDUODUO_TOKEN), url, range, |order| {
            order.order_sn.as_ref()?.parse().ok()
        })
    }),
};
