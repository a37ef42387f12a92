use kaifang::{ErrorKind, Zhangzhongyun};
use kaifang_sandbox::Gateway;
use kaifang_sandbox::credentials::{ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET};

use super::{Subject, ids_in};

pub(super) const SUBJECT: Subject = Subject {
    gateway: Gateway::Zhangzhongyun,
    app: |secret| Box::new(Zhangzhongyun::new(ZHANGZHONGYUN_KEY, secret)),
    secrets: &[ZHANGZHONGYUN_SECRET],
    token: None,
    method_prefix: "/partners/test/",
    served: ("/partners/channel/channels/list", "{}"),
    wrong_signature: ErrorKind::Credentials,
    checks_the_time: false,
    refusal_code: "400",
    success: r#"{"data":{"total":1}}"#,
    // Its envelope is this one member, and the status says the rest.
    also_succeeds: |body| body.contains(r#""data":"#),
    refusals: &[r#"{"message":"参数错误"}"#],
    // It says so by the status alone.
    failures: &[],
    orders: Some(|url, range| {
        let shop = (
            Zhangzhongyun::new(ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET),
            "unused",
        );
        ids_in(shop, url, range, |order| order.id)
    }),
};
