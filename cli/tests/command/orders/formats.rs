//! Users hold spreadsheets' state files of this form, so every later release must resume these very texts.

use std::fs;

use super::{HOUR, PLATFORMS, Shop, sheet::Sheet};
use crate::process::Run;

/// `progress` has the members that describe the bytes written so far.
fn assert_resumed(shop: &Shop, format: &str, progress: &str) {
    let [from, to] = [72, 24].map(|hours| shop.ago(hours * HOUR));
    let state = format!(
        r#"{{"format":"kaifang export","version":1,
        "job":{{"platform":"zhangzhongyun","app_key":"sandboxZhangzhongyunKey","shop":null,
            "token_sha256":null,"from":"{from}","to":"{to}","from_words":null,"to_words":null,
            "fields":[],"subject":"orders","by":null,"format":"{format}","columns":["id","price"]}},
        {progress},"records":2,"workbooks":[],
        "checkpoint":{{"version":1,"platform":"zhangzhongyun","from":"{from}","to":"{to}"}}}}"#
    );
    fs::write(shop.state(), state).unwrap();

    assert!(
        shop.export()
            .run()
            .succeeded()
            .shows("5 orders written (the file now has 7)")
    );
    let sheet = Sheet::read(&shop.out());
    assert_eq!(sheet.header, ["id", "price"]);
    assert_eq!(sheet.ids("id"), [&[1, 2], &shop.ids[..]].concat());
}

#[test]
fn a_csv_of_version_1_is_resumed() {
    let shop = Shop::new(PLATFORMS[3], 5).writing("a.csv");
    fs::write(shop.out(), "\u{feff}\"id\",\"price\"\r\n1,0.50\r\n2,").unwrap();
    let progress = r#""length":25,"pending":"2,0.60\r\n",
        "sha256":"b4300bfbd4a52eacd738ee9d0b34e067871c5ffa1acac8b37f95fdd125a90fa0""#;
    assert_resumed(&shop, "csv", progress);
}

#[test]
fn a_workbook_of_version_1_is_resumed() {
    let shop = Shop::new(PLATFORMS[3], 5).writing("a.xlsx");
    let rows = shop.out().with_file_name("a.xlsx.kaifang-rows");
    fs::write(rows, "{\"id\":1,\"price\":50}\n").unwrap();
    let progress = r#""length":20,"pending":"{\"id\":2,\"price\":60}\n",
        "sha256":"c37f516a7dda958028e8a47f29189882b0ad9af930264fa653b84784a601dc79""#;
    assert_resumed(&shop, "xlsx", progress);
}
