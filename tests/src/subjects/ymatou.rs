use kaifang::{ErrorKind, Ymatou};
use kaifang_sandbox::Gateway;
use kaifang_sandbox::credentials::{YMATOU_KEY, YMATOU_SECRET, YMATOU_TOKEN};

use super::{Subject, ids_in};

pub(super) const SUBJECT: Subject = Subject {
    gateway: Gateway::Ymatou,
    app: |secret| Box::new(Ymatou::new(YMATOU_KEY, secret)),
    secrets: &[YMATOU_SECRET],
    token: Some(YMATOU_TOKEN),
    method_prefix: "ymatou.test.",
    served: ("ymatou.logistics.companies.get", "{}"),
    wrong_signature: ErrorKind::Signature,
    checks_the_time: true,
    refusal_code: "0001",
    success: r#"{"code":"0000","content":{"total":1}}"#,
    also_succeeds: |_| false,
    refusals: &[
        r#"{"code":"0002"}"#,
        r#"{"code":"0003"}"#,
        r#"{"code":"0005"}"#,
    ],
    failures: &[r#"{"code":"0009"}"#],
    orders: Some(|url, range| {
        let shop = (Ymatou::new(YMATOU_KEY, YMATOU_SECRET), YMATOU_TOKEN);
        ids_in(shop, url, range, |order| order.order_id)
    }),
};
