use kaifang::{ErrorKind, Kuaishou};
use kaifang_sandbox::Gateway;
use kaifang_sandbox::credentials::{
    KUAISHOU_APP_SECRET, KUAISHOU_KEY, KUAISHOU_SECRET, KUAISHOU_TOKEN,
};

use super::{Subject, ids_in};

pub(super) const SUBJECT: Subject = Subject {
    gateway: Gateway::Kuaishou,
    app: |secret| Box::new(Kuaishou::new(KUAISHOU_KEY, secret).app_secret(KUAISHOU_APP_SECRET)),
    secrets: &[KUAISHOU_SECRET, KUAISHOU_APP_SECRET],
    token: Some(KUAISHOU_TOKEN),
    method_prefix: "open.test.",
    served: ("open.user.seller.get", "{}"),
    wrong_signature: ErrorKind::Signature,
    checks_the_time: true,
    refusal_code: "400",
    success: r#"{"result":1}"#,
    also_succeeds: |_| false,
    refusals: &[
        r#"{"result":15,"error_msg":"Exceed qps limit, KEY [x]"}"#,
        r#"{"result":802000}"#,
        r#"{"result":28,"error_msg":"TOKEN过期"}"#,
        r#"{"result":21,"error_msg":"order operation reject"}"#,
    ],
    failures: &[
        r#"{"result":805000}"#,
        r#"{"result":21,"code":"806000"}"#,
        r#"{"result":805000,"error_msg":"Exceed qps limit"}"#,
        r#"{"result":100200500}"#,
    ],
    orders: Some(|url, range| {
        let shop = (Kuaishou::new(KUAISHOU_KEY, KUAISHOU_SECRET), KUAISHOU_TOKEN);
        ids_in(shop, url, range, |order| order.order_base_info.oid)
    }),
};
