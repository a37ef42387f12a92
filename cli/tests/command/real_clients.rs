//! `explain` on requests that were recorded from the official Java SDK and from other clients.

use serde_json::Value;

use crate::process::{Ended, Run, kaifang};

fn explain(platform: &str, secret_variable: &str, case: &Value) -> Ended {
    let [target, body, now, secret] = ["/input/target", "/input/body", "/now", "/secret"]
        .map(|path| case.pointer(path).and_then(Value::as_str).unwrap());
    kaifang([
        "explain",
        platform,
        target,
        "--body",
        body,
        "--sent-at",
        now,
    ])
    .env(secret_variable, secret)
    .run()
}

fn cases(group: &str) -> Vec<Value> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/cases/top_erp.json");
    let all: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    all[group].as_array().unwrap().clone()
}

#[test]
fn every_recorded_request_is_judged_as_its_gateway_would() {
    for (group, count, platform, variable) in [
        ("layouts", 11, "top", "KAIFANG_TOP_SECRET"),
        ("qimen", 5, "qimen", "KAIFANG_QIMEN_SECRET"),
        ("qimen_cloud", 5, "qimen-cloud", "KAIFANG_QIMEN_SECRET"),
    ] {
        assert_eq!(cases(group).len(), count);
        for case in cases(group) {
            let (report, name) = (explain(platform, variable, &case).json(), &case["name"]);
            assert_eq!(report["right_signature"], case["sign"], "{name}");
            assert_eq!(report["valid"], case["valid"], "{name}");

            // Milliseconds are in use, but the guide does not promise them.
            let in_milliseconds = case["signed_text"].to_string().contains("timestamp1798");
            let warnings = report["warnings"].as_array().unwrap();
            let causes: Vec<_> = warnings.iter().map(|warning| &warning["cause"]).collect();
            let expected = Vec::from_iter(in_milliseconds.then_some("timestamp-unit"));
            assert_eq!(causes, expected, "{name}");
        }
    }
}

#[test]
fn a_part_is_found_however_its_disposition_is_spelled() {
    let upload = cases("layouts").swap_remove(2);
    for (recorded, respelled) in [
        (
            "Content-Disposition:form-data;",
            "content-disposition: form-data ; ",
        ),
        ("name=\"picture_category_id\"", "NAME=picture_category_id"),
        (
            "name=\"img\";filename=\"a.gif\"",
            "filename=\"a;name=b.gif\";name=\"img\"",
        ),
        ("filename=\"a.gif\"", "filename*=UTF-8''a.gif"),
        ("\r\n", "\n"),
    ] {
        let mut case = upload.clone();
        let body = upload["input"]["body"].as_str().unwrap();
        assert!(body.contains(recorded), "{recorded}");
        case["input"]["body"] = body.replace(recorded, respelled).into();
        explain("top", "KAIFANG_TOP_SECRET", &case).succeeded();
    }
}
