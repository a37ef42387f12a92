use serde::Deserialize;
use serde_json::Value;

use crate::process::{Ended, Run, kaifang};

#[derive(Deserialize)]
struct Signatures {
    secret: String,
    token: String,
    cases: Vec<Case>,
}

#[derive(Deserialize)]
struct Case {
    name: String,
    platform: String,
    url: String,
    body: Option<String>,
    mistakes: Vec<String>,
}

fn explain(platform: &str, secret: &str, arguments: &[&str]) -> Ended {
    let variable = format!("KAIFANG_{}_SECRET", platform.to_uppercase());
    kaifang(["explain", platform])
        .args(arguments)
        .env(variable, secret)
        .run()
}

fn causes(findings: &Value) -> Vec<&str> {
    let findings = findings.as_array().unwrap().iter();
    findings
        .map(|finding| finding["cause"].as_str().unwrap())
        .collect()
}

#[test]
fn each_mistake_is_named_and_no_credential_is_shown() {
    let all: Signatures = serde_json::from_str(include_str!("signatures.json")).unwrap();
    for case in all.cases {
        let name = format!("{}: {}", case.platform, case.name);
        let mut arguments = vec![&*case.url];
        arguments.extend(case.body.iter().flat_map(|body| ["--body", body]));
        let ended = explain(&case.platform, &all.secret, &arguments);

        assert_eq!(causes(&ended.json()["mistakes"]), case.mistakes, "{name}");
        assert_eq!(
            ended.status,
            Some((!case.mistakes.is_empty()).into()),
            "{name}"
        );
        assert!(
            !ended.shows(&all.secret) && !ended.shows(&all.token),
            "{name}"
        );
    }
}

#[test]
fn the_right_text_and_signature_are_those_of_the_guide() {
    let url = "https://gw.api.taobao.com/router/rest?method=taobao.item.seller.get\
        &app_key=12345678&session=test&timestamp=2016-01-01+12%3A00%3A00&format=json&v=2.0\
        &sign_method=md5&fields=num_iid%2Ctitle%2Cnick%2Cprice%2Cnum&num_iid=11223344\
        &sign=00000000000000000000000000000000";
    let ended = explain("top", "helloworld", &[url]);
    ended.failed(1, "the secret is the likely cause");
    assert_eq!(
        ended.json()["right_signature"],
        "66987CB115214E59E6EC978214934FB8"
    );
    assert_eq!(
        ended.json()["signed_text"],
        "<secret>app_key12345678fieldsnum_iid,title,nick,price,numformatjson\
         methodtaobao.item.seller.getnum_iid11223344session<token>sign_methodmd5\
         timestamp2016-01-01 12:00:00v2.0<secret>"
    );
}

#[test]
fn a_timestamp_in_the_wrong_zone_or_unit_is_pointed_out() {
    // The time of sending is 1795138200 seconds after 1970.
    let rows: [(_, _, &[&str]); 11] = [
        ("top", "2026-11-20+09:28:00", &[]),
        ("top", "2026-11-20+01:30:05", &["timestamp-zone"]),
        ("top", "2026-11-20T09:30:00", &["timestamp-format"]),
        ("top", "1795138200000", &["timestamp-unit"]),
        ("top", "2026-11-19+05:00:00", &["timestamp-stale"]),
        ("top", "", &["no-timestamp"]),
        ("ymatou", "2026-11-19+20:29:00", &["timestamp-zone"]),
        ("kuaishou", "1795138200000", &[]),
        ("kuaishou", "1795138200", &["timestamp-unit"]),
        ("kuaishou", "1795138200000000", &["timestamp-unit"]),
        ("kuaishou", "1795167000000", &["timestamp-zone"]),
    ];
    for (platform, timestamp, warnings) in rows {
        let url = format!("/?sign_method=md5&signMethod=MD5&timestamp={timestamp}");
        let ended = explain(platform, "s", &[&url, "--sent-at", "2026-11-20 09:30"]);
        assert_eq!(
            causes(&ended.json()["warnings"]),
            warnings,
            "{platform} {timestamp}"
        );
    }
}

#[test]
fn a_secret_sent_as_a_parameter_is_masked_too() {
    let ended = explain(
        "ymatou",
        "helloworld",
        &["/?app_secret=helloworld&sign=helloworld"],
    );
    assert!(!ended.shows("helloworld"), "{ended:#?}");
}

#[test]
fn a_credential_is_masked_under_a_wrong_name_too() {
    for query in [
        "a=1&amp;session=zq7zq7zq7",
        "Session=zq7zq7zq7",
        "accessToken=zq7",
        "session=one&session=zq7zq7zq7&copy=zq7zq7zq7",
        "app_secret=zq7zq7zq7",
    ] {
        let ended = explain("top", "helloworld", &[query]);
        ended.failed(1, "no `sign`");
        assert!(!ended.shows("zq7"), "{ended:#?}");
    }
}

#[test]
fn a_url_copied_from_html_is_pointed_out() {
    let ended = explain("zhangzhongyun", "s", &["/?key=1&amp;sign=2"]);
    assert_eq!(causes(&ended.json()["warnings"]), ["html-escaped"]);
}

#[test]
fn a_masked_token_is_not_blamed_on_the_secret() {
    for token in ["<token>", "6100****e816"] {
        let url = format!("/?session={token}&sign=66987CB115214E59E6EC978214934FB8");
        explain("top", "s", &[&url]).failed(2, "`session` is masked");
    }
}

#[test]
fn a_request_that_cannot_be_read_is_wrong_usage() {
    explain("top", "s", &["https://gw.api.taobao.com/router/rest"]).failed(2, "no parameters");
    explain("top", "s", &["/?a=1", "--body", "@body.txt"]).failed(2, "cat FILE");
    explain("ymatou", "s", &["/?a=1", "--body", "{\n\"a\" 1}"]).failed(2, "line 2, column 5");
}
