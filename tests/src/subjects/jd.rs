use kaifang::{ErrorKind, Jd};
use kaifang_sandbox::Gateway;
use kaifang_sandbox::credentials::{JD_KEY, JD_SECRET, JD_TOKEN};

use super::{Subject, ids_in};

pub(super) const SUBJECT: Subject = Subject {
    gateway: Gateway::Jd,
    app: |secret| Box::new(Jd::new(JD_KEY, secret)),
    secrets: &[JD_SECRET],
    token: Some(JD_TOKEN),
    method_prefix: "jingdong.test.",
    served: ("jingdong.fce.alpha.getVenderCarrier", "{}"),
    wrong_signature: ErrorKind::Signature,
    checks_the_time: true,
    refusal_code: "61",
    success: r#"{"x_responce":{"total":1}}"#,
    also_succeeds: |body| body.starts_with(r#"{"x_response":{"#),
    refusals: &[
        r#"{"error_response":{"code":"3041"}}"#,
        r#"{"error_response":{"code":"19","zh_desc":"无效access_token"}}"#,
        r#"{"error_response":{"code":"8"}}"#,
        r#"{"error_response":{"code":"71"}}"#,
        r#"{"code":"19","errorMessage":"token已过期或者不存在"}"#,
    ],
    failures: &[
        r#"{"error_response":{"code":"65"}}"#,
        r#"{"error_response":{"code":"67","zh_desc":"App Call Limited"}}"#,
        r#"{"error_response":{"code":"70"}}"#,
        r#"{"error_response":{}}"#,
        r#"{"x_responce":{"code":"19"}}"#,
    ],
    orders: Some(|url, range| {
        let shop = (Jd::new(JD_KEY, JD_SECRET), JD_TOKEN);
        ids_in(shop, url, range, |order| order.order_id)
    }),
};
