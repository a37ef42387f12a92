use std::{fs, path::Path};

use serde_json::json;
use tempfile::{TempDir, tempdir};

use crate::process::{Ended, Run, kaifang};

const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/command");
const DESCRIPTION: &str = include_str!("descriptions/item_seller_get.json");
const MODULE: &str = "taobao_item_seller_get.rs";

/// A folder to put files in and generate into.
struct Project(TempDir);

impl Project {
    fn new() -> Self {
        Self(tempdir().unwrap())
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    fn generate(&self, arguments: &[&str]) -> Ended {
        kaifang(["generate", "--out", "out"])
            .args(arguments)
            .current_dir(&self.0)
            .run()
    }

    fn output(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join("out").join(name)).unwrap()
    }

    /// The fields and aliases inferred from a saved reply, on one line.
    fn infer(&self, reply: &str, flags: &[&str]) -> String {
        self.write("saved", reply)
            .generate(&[&["saved"], flags].concat())
            .succeeded();
        let source = self.output("saved.rs");
        let items = source
            .lines()
            .filter_map(|line| line.trim().strip_prefix("pub "));
        items.collect::<Vec<_>>().join(" ")
    }
}

/// `bindings/` is compiled into this test binary, and `generated.rs` calls the sandbox with it. To
/// renew it, run `kaifang generate descriptions --out bindings` in this folder.
#[test]
fn the_output_is_the_bindings_kept_here() {
    let project = Project::new();
    let ended = project
        .generate(&[&format!("{HERE}/descriptions")])
        .succeeded();
    let kept = fs::read_dir(Path::new(HERE).join("bindings"))
        .unwrap()
        .map(Result::unwrap);
    let kept: Vec<_> = kept.collect();
    assert_eq!(
        ended.json()["written"].as_array().unwrap().len(),
        kept.len()
    );
    for file in kept {
        let expected = fs::read_to_string(file.path())
            .unwrap()
            .replace("\r\n", "\n");
        assert_eq!(project.output(file.file_name().to_str().unwrap()), expected);
        assert!(!expected.contains("idempotent") && !expected.contains("```"));
    }
    for gap in [
        "::mystery` is untyped",
        "::coupon` is untyped",
        "left out `timestamp`",
    ] {
        assert!(ended.stderr.contains(gap), "{gap}: {}", ended.stderr);
    }
}

#[test]
fn the_encoding_and_line_ends_of_a_file_change_nothing() {
    let windows = DESCRIPTION.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let rows: [(_, Vec<u8>); 6] = [
        ("CRLF", windows.clone().into()),
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16 with a mark", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16LE", utf16(&windows, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&windows, u16::to_be_bytes)),
        ("GBK", encoding_rs::GBK.encode(&windows).0.into()),
    ];
    let project = Project::new();
    project
        .write("a.json", DESCRIPTION)
        .generate(&["a.json"])
        .succeeded();
    for (form, bytes) in rows {
        project.write("a.json", bytes);
        let mut ended = project.generate(&["a.json"]);
        if !form.contains(' ') && form != "CRLF" {
            ended.failed(1, "--encoding");
            ended = project.generate(&["a.json", "--encoding", form]);
        }
        let ended = ended.succeeded();
        assert_eq!(ended.json()["written"], json!([]), "{form}");
    }
}

#[test]
fn an_edited_file_is_kept_unless_forced() {
    let project = Project::new();
    project
        .write("a.json", DESCRIPTION)
        .generate(&["a.json"])
        .succeeded();
    let (original, path) = (project.output(MODULE), format!("out/{MODULE}"));
    let edited = original.replace("response = Reply", "response = Reply, idempotent");

    project
        .write(&path, &edited)
        .generate(&["a.json"])
        .failed(1, "--force");
    assert_eq!(project.output(MODULE), edited);
    project.generate(&["a.json", "--force"]).succeeded();
    assert_eq!(project.output(MODULE), original);

    project
        .write("out/mod.rs", "pub mod mine;\n")
        .generate(&["a.json"])
        .failed(1, "mod.rs");
    assert_eq!(project.output("mod.rs"), "pub mod mine;\n");
}

#[test]
fn an_unedited_file_follows_its_description_even_after_windows_has_saved_it() {
    let project = Project::new();
    project
        .write("a.json", DESCRIPTION)
        .generate(&["a.json"])
        .succeeded();
    project.write(
        &format!("out/{MODULE}"),
        format!("\u{feff}{}", project.output(MODULE).replace('\n', "\r\n")),
    );
    project.write("a.json", DESCRIPTION.replace("\"title\"", "\"heading\""));
    project.write("b.json", "[1]");
    let ended = project.generate(&["a.json", "b.json"]).succeeded();
    assert!(project.output(MODULE).contains("pub heading:"));
    // Neither a new file nor the longer `mod.rs` can break a program.
    assert_eq!(ended.json()["changed"], json!([MODULE]));
    assert!(ended.stderr.contains(&format!("to follow: {MODULE}\n")));
}

#[test]
fn a_second_run_adds_to_the_folder() {
    let project = Project::new();
    project
        .write("a.json", DESCRIPTION)
        .generate(&["a.json"])
        .succeeded();
    project
        .write("b.json", r#"{"name":"a.b","requestParams":[]}"#)
        .generate(&["b.json"])
        .succeeded();
    assert!(
        project
            .output("mod.rs")
            .ends_with("pub mod a_b;\npub mod taobao_item_seller_get;\n")
    );
}

#[test]
fn a_module_stays_listed_after_its_stamp_is_deleted() {
    let project = Project::new();
    project.write("a.json", "[1]").write("b.json", "[2]");
    project.generate(&["a.json"]).succeeded();
    project.write("out/a.rs", "pub type Reply = Vec<u8>;\n");
    project.generate(&["b.json"]).succeeded();
    assert!(
        project
            .output("mod.rs")
            .ends_with("pub mod a;\npub mod b;\n")
    );
}

#[test]
fn replies_with_chinese_names_get_a_module_each() {
    let project = Project::new();
    // The suffixes are the start of each name's SHA-256.
    for (name, module) in [("订单", "reply_3d5436.rs"), ("商品", "reply_58fdb0.rs")] {
        let ended = project.write(name, "[1]").generate(&[name]).succeeded();
        assert_eq!(ended.json()["written"], json!([module, "mod.rs"]));
    }
}

#[test]
fn a_limit_may_have_a_fraction() {
    let price = r#"{"name":"price","type":"Price","minValue":0.01,"maxValue":100.0}"#;
    let project = Project::new();
    project.write(
        "a.json",
        format!(r#"{{"name":"a.b","requestParams":[{price}]}}"#),
    );
    project.generate(&["a.json"]).succeeded();
    assert!(project.output("a_b.rs").contains("(min = 0.01, max = 100)"));
}

#[test]
fn a_broken_file_is_named_and_nothing_is_written() {
    let deep = "[".repeat(100_000);
    let rows: [(&[u8], _); 12] = [
        (b"", "bad, line 1, column 1"),
        (b"{\n \"name\" 1}", "bad, line 2, column 9"),
        (
            b"{\"name\":\"a.b\",\n\"requestParams\":7}",
            "bad, line 2, column 17",
        ),
        (
            b"{\"name\":\"../a\",\"requestParams\":[]}",
            "a method's name is",
        ),
        (
            b"{\"name\":\"taobao.item.seller.get\",\"requestParams\":[]}",
            "would both become",
        ),
        (
            b"{\"a\":\n\"\xFF\"}",
            "bad, line 2, column 2: this is not valid UTF-8",
        ),
        (b"<a_response>\n<b></c>", "bad, line 2, column 4"),
        (
            br#"{"name":"a.b","requestParams":[],"requestParams":[]}"#,
            "duplicate field",
        ),
        (b"<html></html>", "not a successful reply"),
        (
            br#"{"error_response":{"code":25,"msg":"Invalid signature"}}"#,
            "Invalid signature",
        ),
        (deep.as_bytes(), "limit of 128 levels"),
        (&vec![b' '; (32 << 20) + 1], "limit of 32 MiB"),
    ];
    for (content, message) in rows {
        let project = Project::new();
        project.write("good", DESCRIPTION).write("bad", content);
        project.generate(&["good", "bad"]).failed(1, message);
        assert!(!project.0.path().join("out").exists());
    }
}

#[test]
fn every_form_of_one_reply_gives_the_same_types() {
    let trade = r#"{"tid":7104300007405429232,"payment":"125.00","nick":"13800","pay_time":"2026-11-20 09:30:00","rated":true}"#;
    let rows = [
        format!(r#"{{"x_response":{{"trades":{{"trade":[{trade}]}},"request_id":"a"}}}}"#),
        format!(r#"{{"trades":[{trade}]}}"#).replace("13800", "a\tb\n\\ud83d"),
        "<?xml version=\"1.0\"?><x_response><trades list=\"true\"><trade><tid>7104300007405429232</tid>\
         <payment>125.00</payment><nick>13800</nick><pay_time>2026-11-20 09:30:00</pay_time>\
         <rated>true</rated></trade></trades></x_response><!--top-->"
            .to_owned(),
        format!(r#"{{"result":1,"error_msg":"","data":{{"trades":[{trade}]}}}}"#)
            .replace("\"2026-11-20 09:30:00\"", "1795138200000"),
        format!(r#"{{"result":1,"trades":[{trade}]}}"#),
        format!(r#"{{"data":{{"trades":[{trade}]}}}}"#),
        format!(r#"{{"code":"0000","message":null,"content":{{"trades":[{trade}]}}}}"#)
            .replace("\"125.00\"", "125"),
    ];
    for reply in rows {
        assert_eq!(
            Project::new().infer(&reply, &[]),
            "struct Reply { trades: Vec<Trade>, struct Trade { tid: Option<u64>, \
             payment: Option<Decimal>, nick: Option<Masked>, pay_time: Option<Timestamp>, \
             rated: Option<bool>,",
            "{reply}"
        );
    }
}

#[test]
fn a_type_fits_every_value_seen() {
    let rows = [
        (r#"[{"n":1},{"n":1.5}]"#, "n: Option<Decimal>"),
        (r#"[{"n":1},{"n":"a"}]"#, "n: Option<String>"),
        (r#"[{"n":""},{"n":1},{"n":null}]"#, "n: Option<i64>"),
        (r#"[{"n":1},{"n":[1]}]"#, "n: Option<Value>"),
        (r#"{"n":[[1]]}"#, "n: Vec<Vec<i64>>"),
        (r#"{"n":{"17":1}}"#, "n: Option<Value>"),
        (r#"{"id":-1}"#, "id: Option<i64>"),
        (r#"{"id":2020020814040510047501}"#, "id: Option<String>"),
        (r#"{"verb":"buy"}"#, "verb: Option<String>"),
        (r#"{"result":0}"#, "result: Option<i64>"),
    ];
    for (payload, field) in rows {
        let inferred = Project::new().infer(payload, &["--payload"]);
        assert!(inferred.contains(field), "{payload}: {inferred}");
    }
}

#[test]
fn a_described_flag_or_batch_is_declared() {
    let member = |name, ty: &str| json!({"name": name, "type": ty});
    let object = |name, ty: &str, members| json!({"name": name, "type": ty, "subParams": members});
    let passed = json!({"name": "is_success", "type": "Boolean", "description": "校验是否通过"});
    let rows = json!([member("sku_id", "Number"), member("success", "Boolean")]);
    for (method, reply, keys) in [
        (
            "add",
            member("is_success", "Boolean"),
            Some(r#"flag = "is_success""#),
        ),
        (
            "add",
            object("result", "R", json!([member("biz_success", "Boolean")])),
            Some(r#"flag = "result.biz_success""#),
        ),
        ("check", passed.clone(), Some("flag_is_answer")),
        ("add", passed, Some(r#"flag = "is_success""#)),
        (
            "add",
            object("results", "R[]", rows),
            Some(r#"batch(sent = "sku_ids", rows = "results", id = "sku_id", flag = "success")"#),
        ),
        (
            "get",
            object(
                "logs",
                "R[]",
                json!([member("log_id", "Number"), member("success", "Boolean")]),
            ),
            None,
        ),
        ("get", member("pay_success", "Boolean"), None),
    ] {
        let description = json!({
            "name": format!("taobao.a.{method}"),
            "requestParams": [member("sku_ids", "Number[]")],
            "responseParams": [reply],
        });
        let project = Project::new();
        project
            .write("a.json", description.to_string())
            .generate(&["a.json"])
            .succeeded();
        let source = project.output(&format!("taobao_a_{method}.rs"));
        match keys {
            Some(keys) => assert!(source.contains(keys), "{source}"),
            None => assert!(
                !source.contains("flag") && !source.contains("batch"),
                "{source}"
            ),
        }
    }
}
