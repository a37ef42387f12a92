use kaifang::{ErrorKind, Qimen, QimenCloud};
use kaifang_sandbox::Gateway;
use kaifang_sandbox::credentials::{
    QIMEN_CUSTOMER_ID, QIMEN_KEY, QIMEN_SECRET, QIMEN_TARGET_APP_KEY, QIMEN_TOKEN,
};

use super::Subject;

pub(super) const SUBJECT: Subject = Subject {
    gateway: Gateway::Qimen,
    app: |secret| Box::new(Qimen::new(QIMEN_KEY, secret, QIMEN_CUSTOMER_ID)),
    secrets: &[QIMEN_SECRET],
    token: Some(QIMEN_TOKEN),
    method_prefix: "taobao.qimen.test.",
    served: (
        "taobao.qimen.inventory.query",
        r#"{"criteriaList":{"criteria":[{"itemCode":"393992"}]}}"#,
    ),
    wrong_signature: ErrorKind::Signature,
    checks_the_time: true,
    refusal_code: "INVALID",
    success: "<response><flag>success</flag><total>1</total></response>",
    also_succeeds: |body| body == CLOUD.success,
    refusals: &[
        "<response><flag>failure</flag><code>TOP7</code></response>",
        "<response><flag>failure</flag><code>TOP31</code></response>",
        "<response><flag>failure</flag><code>TOP60</code></response>",
        "<response><flag>failure</flag><code>S01</code><message>库存不足</message></response>",
    ],
    failures: &[
        "<response><flag>failure</flag><code>TOP15</code></response>",
        "<response><flag>failure</flag><code>15</code><sub_code>isp.http-read-timeout</sub_code></response>",
        "<response><code>TOP7</code></response>",
        "<error_response><code>1</code></error_response>",
        "<error_response><msg>Remote service error</msg></error_response>",
    ],
    orders: None,
};

pub(super) const CLOUD: Subject = Subject {
    gateway: Gateway::QimenCloud,
    app: |secret| Box::new(QimenCloud::new(QIMEN_KEY, secret, QIMEN_TARGET_APP_KEY)),
    secrets: &[QIMEN_SECRET],
    token: Some(QIMEN_TOKEN),
    method_prefix: "example.test.",
    served: ("sandbox.echo", r#"{"tid":"1"}"#),
    wrong_signature: ErrorKind::Signature,
    checks_the_time: true,
    refusal_code: "41",
    success: r#"{"response":{"flag":"success","total":1}}"#,
    // A provider may answer with a bare object, whose members are its own business.
    also_succeeds: |body| body.starts_with(r#"{""#) || body.starts_with("<response>"),
    refusals: &[
        r#"{"response":{"flag":"failure","code":7}}"#,
        r#"{"response":{"flag":"failure","code":31}}"#,
        r#"{"response":{"flag":"failure","code":15,"sub_code":"isv.no-shop"}}"#,
    ],
    failures: &[
        r#"{"response":{"flag":"failure","code":15}}"#,
        r#"{"response":{"flag":"failure","code":7,"sub_code":"isp.http-read-timeout"}}"#,
        r#"{"response":{"flag":"failure","sub_code":"isp.http-read-timeout"}}"#,
        r#"{"error_response":{}}"#,
    ],
    orders: None,
};
