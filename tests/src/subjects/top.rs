use kaifang::{ErrorKind, Top};
use kaifang_sandbox::Gateway;
use kaifang_sandbox::credentials::{TOP_KEY, TOP_SECRET, TOP_TOKEN};

use super::{Subject, ids_in};

pub(super) const SUBJECT: Subject = Subject {
    gateway: Gateway::Top,
    app: |secret| Box::new(Top::new(TOP_KEY, secret)),
    secrets: &[TOP_SECRET],
    token: Some(TOP_TOKEN),
    method_prefix: "taobao.test.",
    served: ("taobao.user.seller.get", r#"{"fields":"nick"}"#),
    wrong_signature: ErrorKind::Signature,
    checks_the_time: true,
    refusal_code: "400",
    success: r#"{"x_response":{"total":1}}"#,
    also_succeeds: |_| false,
    refusals: &[
        r#"{"error_response":{"code":7,"msg":"App Call Limited"}}"#,
        r#"{"error_response":{"code":27,"msg":"Invalid session"}}"#,
        r#"{"error_response":{"code":31,"msg":"Invalid timestamp"}}"#,
        r#"{"error_response":{"code":15,"sub_code":"isv.item-not-exist"}}"#,
        "<error_response><code>4</code></error_response>",
    ],
    failures: &[
        r#"{"error_response":{"code":1,"msg":"Platform System error"}}"#,
        r#"{"error_response":{"code":10}}"#,
        r#"{"error_response":{"code":15}}"#,
        r#"{"error_response":{"code":530,"msg":"Remote service error"}}"#,
        r#"{"error_response":{"code":7,"sub_code":"isp.top-remote-connection-timeout"}}"#,
        r#"{"error_response":{}}"#,
    ],
    orders: Some(|url, range| {
        let shop = (Top::new(TOP_KEY, TOP_SECRET), TOP_TOKEN);
        ids_in(shop, url, range, |trade| trade.tid)
    }),
};
