//! CSV and XLSX exports under kills, failures and other people's files.

use std::{fs, process::Stdio, time::Duration};

use kaifang_sandbox::Fault;

use super::{HOUR, PLATFORMS, Shop, sheet::Sheet};
use crate::process::Run;

const SPREADSHEETS: [&str; 2] = ["订单.csv", "订单.xlsx"];
const ALL: [&str; 3] = ["订单.jsonl", "订单.csv", "订单.xlsx"];

impl Shop {
    fn in_sheet(&self) -> Vec<u64> {
        Sheet::read(&self.out()).ids(&self.id_column())
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.folder).unwrap();
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<_> = names.collect();
        names.sort();
        names
    }

    fn kill_after(&self, replies: usize) {
        let mut child = self.start_and_stall(replies);
        child.kill().unwrap();
        child.wait().unwrap();
    }
}

#[test]
fn a_spreadsheet_that_is_killed_again_and_again_ends_with_each_order_once() {
    let mut rng = fastrand::Rng::with_seed(20_261_121);
    for name in SPREADSHEETS {
        let shop = Shop::new(PLATFORMS[3], 1_200).writing(name);
        for replies in [1, 3, 2] {
            shop.kill_after(replies);
        }
        // These fall anywhere, the making of the workbook included.
        for round in 1..=6 {
            let mut child = shop.export().stderr(Stdio::null()).spawn().unwrap();
            std::thread::sleep(Duration::from_millis(rng.u64(..round * 60)));
            child.kill().unwrap();
            child.wait().unwrap();
        }
        for _ in 0..2 {
            assert!(shop.export().run().succeeded().shows("1200"));
            assert_eq!(shop.in_sheet(), shop.ids, "{name}");
            assert_eq!(shop.names(), [name, &format!("{name}.kaifang-state")]);
        }
    }
}

#[test]
fn a_failed_run_leaves_a_spreadsheet_that_the_next_completes_with_no_call_wasted() {
    for name in SPREADSHEETS {
        let shop = Shop::new(PLATFORMS[3], 600).writing(name);
        shop.kill_after(1);
        shop.sandbox.on_any().after(1).fault(Fault::Quota);
        shop.export()
            .run()
            .failed(1, "100 orders written (the file now has 200)");
        assert_eq!(shop.in_sheet(), shop.ids[..200]);
        shop.sandbox.clear_script();
        shop.sandbox.take_received();
        shop.export().run().succeeded();
        assert_eq!(shop.in_sheet(), shop.ids);
        assert_eq!(shop.sandbox.received().len(), 4);
    }
}

#[test]
fn a_row_that_was_written_in_part_is_completed() {
    let shop = Shop::new(PLATFORMS[3], 300).writing("a.csv");
    shop.kill_after(1);
    let [Some(out), Some(state)] = shop.files() else {
        panic!("a file is missing")
    };
    for length in [0, 2, out.len() / 2, out.len() - 1] {
        fs::write(shop.out(), &out[..length]).unwrap();
        fs::write(shop.state(), &state).unwrap();
        shop.export().run().succeeded();
        assert_eq!(shop.in_sheet(), shop.ids);
    }
}

#[test]
fn a_workbook_that_was_not_put_in_place_is_made_from_its_rows_with_no_call() {
    let shop = Shop::top(300).writing("a.xlsx");
    shop.export().run().succeeded();
    let rows = shop.orders(shop.platform, 72, 24).run().succeeded().stdout;
    fs::write(shop.out().with_extension("xlsx.kaifang-rows"), rows).unwrap();
    fs::remove_file(shop.out()).unwrap();

    shop.sandbox.take_received();
    shop.export().run().succeeded();
    assert_eq!(shop.in_sheet(), shop.ids);
    assert_eq!(shop.sandbox.received().len(), 0);
}

#[test]
fn a_spreadsheet_that_is_not_this_export_is_never_touched() {
    for name in SPREADSHEETS {
        let mut shop = Shop::top(300).writing(name);
        fs::write(shop.out(), "my notes\n").unwrap();
        shop.assert_refused(&mut shop.export(), "not known to be an export");
        assert_eq!(shop.names(), [name]);
        fs::remove_file(shop.out()).unwrap();

        let mut first = shop.start_and_stall(3);
        shop.assert_refused(&mut shop.export(), "another run is writing");
        first.kill().unwrap();
        first.wait().unwrap();
        shop.assert_refused(&mut shop.export_of("top", 72, 23), "another range");

        shop.export().run().succeeded();
        shop.assert_refused(shop.export().args(["--format", "jsonl"]), "another format");
        shop.by = "created";
        shop.assert_refused(&mut shop.export(), "another --by");
        shop.by = "changed";
        fs::write(shop.out(), "saved by a spreadsheet").unwrap();
        shop.assert_refused(&mut shop.export(), "has been changed");

        fs::remove_file(shop.out()).unwrap();
        shop.export().run().succeeded();
        assert_eq!(shop.in_sheet(), shop.ids);
    }
}

#[test]
fn a_first_run_that_fails_leaves_nothing_even_after_days_without_orders() {
    for name in ALL {
        for empty_days in [0, 2] {
            let shop = Shop::new(PLATFORMS[3], 5).writing(name);
            shop.sandbox.on_any().after(empty_days).fault(Fault::Quota);
            let ended = shop.export_of(shop.platform, 144, 24).run();
            ended.failed(1, "quota used up");
            assert_eq!(shop.names(), [""; 0], "{name}");
            // Or the same empty days would use up each day's quota.
            let hint = format!("--from {}", shop.ago(96 * HOUR));
            assert_eq!(
                ended.stderr.contains(&hint),
                empty_days > 0,
                "{}",
                ended.stderr
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn exports_and_what_lies_beside_them_are_their_owners_alone() {
    use std::os::unix::fs::PermissionsExt;
    for name in ALL {
        let shop = Shop::new(PLATFORMS[3], 200).writing(name);
        let check = || {
            for name in shop.names() {
                let metadata = fs::metadata(shop.folder.path().join(&name)).unwrap();
                let is_open = metadata.permissions().mode() & 0o077 != 0;
                assert!(!is_open || metadata.len() == 0, "{name}");
            }
        };
        fs::write(shop.out(), "").unwrap();
        fs::set_permissions(shop.out(), PermissionsExt::from_mode(0o644)).unwrap();
        shop.kill_after(1);
        check();
        shop.export().run().succeeded();
        check();
    }
}

#[test]
fn an_export_begun_with_a_chinese_comma_inside_a_field_goes_on_with_a_warning() {
    let shop = Shop::top(300);
    let export = || shop.export().args(["--fields", "tid，payment"]).run();
    shop.sandbox.on_any().after(3).fault(Fault::Quota);
    export().failed(1, "run the same command again");
    let state = fs::read_to_string(shop.state()).unwrap();
    fs::write(
        shop.state(),
        state.replace(r#"["tid","payment"]"#, r#"["tid，payment"]"#),
    )
    .unwrap();
    shop.sandbox.clear_script();
    assert!(export().succeeded().shows("earlier lines may lack fields"));
    assert_eq!(shop.exported(), shop.ids);
}

#[test]
fn an_export_that_the_first_release_began_goes_on_as_json_lines_whatever_its_name() {
    let one = "51bc513113548e062ada62b03efea153cae2abdf46b051c551c3e62a4dfb88cf";
    let none = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";
    for name in SPREADSHEETS {
        for (text, sha256, ids) in [("{\"id\":1}\n", one, &[1][..]), ("", none, &[])] {
            let shop = Shop::new(PLATFORMS[3], 5).writing(name);
            let ([from, to], length) = ([72, 24].map(|hours| shop.ago(hours * HOUR)), text.len());
            let state = format!(
                r#"{{"format":"kaifang orders","version":1,
                "job":{{"platform":"zhangzhongyun","app_key":"sandboxZhangzhongyunKey","shop":null,
                    "token_sha256":null,"from":"{from}","to":"{to}","fields":[]}},
                "length":{length},"sha256":"{sha256}","pending":"",
                "checkpoint":{{"version":1,"platform":"zhangzhongyun","from":"{from}","to":"{to}"}}}}"#
            );
            fs::write(shop.state(), state).unwrap();
            fs::write(shop.out(), text).unwrap();

            let ended = shop.export().run().succeeded();
            assert!(ended.shows("begun as JSON Lines"), "{ended:#?}");
            assert!(ended.shows("note: 5 orders written"));
            assert_eq!(ended.shows("now has 6"), !ids.is_empty());
            assert_eq!(shop.exported(), [ids, &shop.ids[..]].concat());
        }
    }
}
