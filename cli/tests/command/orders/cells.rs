//! What the rows and columns of a CSV or XLSX export hold.

use std::{fs, path::PathBuf};

use calamine::Data;
use kaifang_sandbox::{Fault, Reply};

use super::{
    HOUR, PLATFORMS, Shop, WITH_TEXT_IDS,
    sheet::{self, Sheet},
};
use crate::process::{Run, against};

/// A TOP shop whose one trade has these members besides its id and time.
fn shop_with(members: &str) -> Shop {
    let shop = Shop::top(0);
    let modified = shop.ago(25 * HOUR);
    shop.sandbox.on_any().reply(Reply::payload(format!(
        r#"{{"total_results":1,"trades":[{{"tid":7104300007405429233,"modified":"{modified}",{members}}}]}}"#
    )));
    shop
}

fn export(shop: &Shop, name: &str, flags: &[&str]) -> (Sheet, PathBuf) {
    let out = shop.folder.path().join(name);
    let mut command = shop.orders(shop.platform, 26, 24);
    command.arg("--out").arg(&out).args(flags);
    command.env("TZ", "America/New_York").run().succeeded();
    (Sheet::read(&out), out)
}

#[test]
fn every_platform_has_the_same_columns_in_both_formats_whatever_the_orders() {
    for platform in PLATFORMS.into_iter().chain(WITH_TEXT_IDS) {
        let mut headers = Vec::new();
        for (count, name) in [(0, "a.csv"), (0, "a.xlsx"), (120, "b.CSV"), (120, "b.Xlsx")] {
            let shop = Shop::new(platform, count).writing(name);
            let ended = shop.export().run().succeeded();
            assert_eq!(ended.stderr, format!("note: {count} orders written\n"));
            let sheet = Sheet::read(&shop.out());
            assert_eq!(sheet.ids(&shop.id_column()), shop.ids, "{}", platform.0);
            headers.push(sheet.header);
        }
        assert!(headers.iter().all(|header| *header == headers[0]));
    }
}

#[test]
fn money_is_in_yuan_and_times_are_dates_on_every_platform() {
    let columns = [
        ("orders.price", "created"),
        ("orderItemInfo.price", "orderBaseInfo.createTime"),
        ("order_items_info.price", "order_time"),
        ("price", "created_at"),
        ("sku_order_list.pay_amount", "create_time"),
        ("item_list.goods_price", "created_time"),
    ];
    for (platform, (money, time)) in PLATFORMS.into_iter().chain(WITH_TEXT_IDS).zip(columns) {
        let shop = Shop::new(platform, 0);
        let created = shop.ago(25 * HOUR);
        shop.sandbox.orders(platform.1).add(created);
        let local = created.to_string()[..19].replace('T', " ");

        let (csv, _) = export(&shop, "a.csv", &[]);
        assert_eq!(csv.texts(money), ["125.00"], "{}", platform.0);
        assert_eq!(csv.texts(time), [local.as_str()]);
        let (xlsx, _) = export(&shop, "a.xlsx", &[]);
        assert_eq!(xlsx.column(money), [Data::Float(125.0)]);
        assert_eq!(dates(&xlsx, time), [local]);
    }
}

fn dates(sheet: &Sheet, name: &str) -> Vec<String> {
    let date = |cell| {
        let Data::DateTime(date) = cell else {
            panic!("{name} has {cell:?}")
        };
        let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
        format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
    };
    sheet.column(name).into_iter().map(date).collect()
}

#[test]
fn each_line_is_a_row_beside_its_orders_own_columns() {
    let shop = shop_with(
        r#""payment":"12345678901234567.80","adjust_fee":"-0.10","post_fee":"面议",
        "receiver_zip":"010000","receiver_mobile":13800138000,"pay_time":"2026-03-01 00:30:00",
        "promotion_details":[{"promotion_name":"满减"},{"id":1},{"promotion_name":"包邮"}],
        "orders":[{"oid":7104300007405429234,"num":2},{"oid":7104300007405429235,"num":1}]"#,
    );
    let (csv, _) = export(&shop, "a.csv", &["--plain-ids"]);
    let (xlsx, path) = export(&shop, "a.xlsx", &[]);
    for sheet in [&csv, &xlsx] {
        assert_eq!(
            sheet.texts("orders.oid"),
            ["7104300007405429234", "7104300007405429235"]
        );
        for (name, text) in [
            ("tid", "7104300007405429233"),
            ("receiver_zip", "010000"),
            ("receiver_mobile", "13800138000"),
            // Neither fits a spreadsheet's number.
            ("payment", "12345678901234567.80"),
            ("post_fee", "面议"),
            ("promotion_details.promotion_name", "满减; ; 包邮"),
            ("end_time", ""),
        ] {
            assert_eq!(sheet.texts(name), [text; 2]);
        }
    }
    assert_eq!(csv.texts("adjust_fee"), ["-0.10"; 2]);
    assert_eq!(xlsx.column("adjust_fee"), [-0.1; 2].map(Data::Float));
    assert_eq!(xlsx.column("orders.num"), [2.0, 1.0].map(Data::Float));
    assert_eq!(dates(&xlsx, "pay_time"), ["2026-03-01 00:30:00"; 2]);
    let xml = sheet::xml(&path);
    assert!(xml.contains(r#"ySplit="1""#) && xml.contains(r#"state="frozen""#));
}

#[test]
fn nobodys_text_becomes_a_formula() {
    let rows = [
        ("=1+1", "'=1+1"),
        ("+8613800138000", "'+8613800138000"),
        ("-1+1", "'-1+1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        (" =1+1", "' =1+1"),
        ("\t=1+1", "'\t=1+1"),
        ("＝1+1", "'＝1+1"),
        ("{=1+1}", "{=1+1}"),
        ("好\",=1+1,\"\n=2;=3", "好\",=1+1,\"\n=2;=3"),
    ];
    let lines = rows.map(|(title, _)| serde_json::json!({ "title": title }));
    let shop = shop_with(&format!(r#""orders":{}"#, serde_json::json!(lines)));
    let (csv, _) = export(&shop, "a.csv", &[]);
    assert_eq!(csv.texts("orders.title"), rows.map(|row| row.1));
    let (xlsx, _) = export(&shop, "a.xlsx", &[]);
    assert_eq!(xlsx.texts("orders.title"), rows.map(|row| row.0));
}

#[test]
fn text_that_no_cell_can_hold_is_an_error_once_the_rest_is_written() {
    let shop = Shop::top(0);
    let (long, modified) = ("长".repeat(40_000), shop.ago(25 * HOUR));
    let reply = format!(
        r#"{{"trades_sold_increment_get_response":{{"total_results":1,"trades":{{"trade":[
        {{"tid":1,"modified":"{modified}","buyer_nick":"a\ud83d\u0000b","title":"{long}"}}]}}}}}}"#
    );
    shop.sandbox.on_any().reply(Reply::raw(200, [], reply));
    let (csv, _) = export(&shop, "a.csv", &[]);
    assert_eq!(csv.texts("title"), [long]);

    let shop = shop.writing("a.xlsx");
    shop.export_of("top", 26, 24)
        .run()
        .failed(1, "row 2 was cut");
    let xlsx = Sheet::read(&shop.out());
    assert_eq!(xlsx.texts("title"), ["长".repeat(32_767)]);
    let nick = &xlsx.texts("buyer_nick")[0];
    assert!(nick.starts_with('a') && nick.ends_with('b'), "{nick}");
}

#[test]
fn the_fields_asked_for_are_the_columns_with_any_kind_of_comma() {
    let shop = shop_with(r#""payment":"9.90","cod_fee":"1.50","orders":[{"oid":5,"x":"007"}]"#);
    let fields = ["--fields＝payment， cod_fee、orders.x  orders.oid,payment"];
    let (sheet, _) = export(&shop, "a.xlsx", &fields);
    assert_eq!(
        sheet.header.join(" "),
        "payment cod_fee orders.x orders.oid tid modified"
    );
    assert_eq!(sheet.column("cod_fee"), [Data::Float(1.5)]);
    assert_eq!(sheet.texts("orders.x"), ["007"]);
    let received = shop.sandbox.received();
    let sent = received[0].field("fields").unwrap();
    assert!(sent.starts_with("payment,cod_fee,orders.x,orders.oid,"));
}

#[test]
fn a_quantity_that_only_fields_names_is_a_number_and_a_serial_number_is_not() {
    let shop = shop_with(r#""num":3,"tracking_num":"007""#);
    let (sheet, _) = export(&shop, "a.xlsx", &["--fields", "num,tracking_num"]);
    assert_eq!(sheet.column("num"), [Data::Float(3.0)]);
    assert_eq!(sheet.texts("tracking_num"), ["007"]);
}

#[test]
fn a_field_that_never_came_is_named_and_fails_if_it_is_near_a_known_one() {
    let shop = shop_with(r#""cod_fee":"1.50""#);
    let run = |fields| shop.orders("top", 26, 24).args(["--fields", fields]).run();
    run("paymnet,cod_fee,end_time").failed(1, "did you mean `payment`?");
    let ended = run("o2o_shop_name,cod_fee,end_time").succeeded();
    assert!(
        ended.shows("nothing came for `o2o_shop_name` of"),
        "{ended:#?}"
    );
}

#[test]
fn in_a_csv_file_an_id_that_a_spreadsheet_would_spoil_ends_in_a_tab() {
    let shop = shop_with(
        r#""receiver_zip":"010000","receiver_mobile":"13800138000","payment":"123456789012.00",
        "orders":[{"outer_sku_id":"12E3","num":0}]"#,
    );
    let piped = shop.orders("top", 26, 24).args(["--format", "csv"]).run();
    for (sheet, tab) in [
        (export(&shop, "a.csv", &[]).0, "\t"),
        (export(&shop, "b.csv", &["--plain-ids"]).0, ""),
        (Sheet::csv(&piped.succeeded().stdout), ""),
    ] {
        for (name, text, tab) in [
            ("tid", "7104300007405429233", tab),
            ("receiver_zip", "010000", tab),
            ("orders.outer_sku_id", "12E3", tab),
            ("receiver_mobile", "13800138000", ""),
            ("payment", "123456789012.00", ""),
            ("orders.num", "0", ""),
        ] {
            assert_eq!(sheet.texts(name), [format!("{text}{tab}")]);
        }
    }
    let shop = shop.writing("a.csv");
    shop.assert_refused(
        shop.export_of("top", 26, 24).arg("--plain-ids"),
        "not with --plain-ids",
    );
}

#[test]
fn a_csv_whose_state_says_nothing_of_tabs_goes_on_without_them() {
    let shop = Shop::top(300).writing("a.csv");
    shop.sandbox.on_any().after(3).fault(Fault::Quota);
    shop.export().arg("--plain-ids").run().failed(1, "quota");
    let state = fs::read_to_string(shop.state()).unwrap();
    let old = state.replace(r#","tabbed_ids":false"#, "");
    assert_ne!(old, state);
    fs::write(shop.state(), old).unwrap();
    shop.sandbox.clear_script();
    shop.export().run().succeeded();
    assert_eq!(Sheet::read(&shop.out()).ids("tid"), shop.ids);
    assert!(!fs::read_to_string(shop.out()).unwrap().contains("\t\""));
}

#[cfg(unix)]
#[test]
fn a_buyers_text_does_not_drive_a_terminal() {
    let shop = shop_with(r#""title":"a\u001b]0;b\u0007\u009b2J\r\u007f\u202ec""#);
    for format in ["jsonl", "csv"] {
        let mut command = shop.orders("top", 26, 24);
        command.args(["--format", format]);
        let shown = crate::process::on_a_terminal(command, std::process::Command::stdout);
        let shown = shown.replace(r"\r", r"\u000d");
        assert!(
            shown.contains(r"a\u001b]0;b\u0007\u009b2J\u000d\u007f\u202ec"),
            "{shown}"
        );
    }
}

#[test]
fn the_format_can_be_named_and_csv_can_be_piped() {
    let shop = Shop::top(150).writing("a.csv");
    let csv = ["--format", "CSV"];
    let piped = shop.orders("top", 72, 24).args(csv).run().succeeded();
    assert_eq!(Sheet::csv(&piped.stdout).ids("tid"), shop.ids);
    let xlsx = ["--format", "xlsx"];
    shop.orders("top", 72, 24)
        .args(xlsx)
        .run()
        .failed(2, "--out");

    shop.export().args(["--format", "jsonl"]).run().succeeded();
    let lines = fs::read_to_string(shop.out()).unwrap();
    assert_eq!(shop.ids_in(&lines), shop.ids);
    let shop = shop.writing("a.xls");
    shop.export().run().failed(2, "in .xlsx or .csv");
    assert_eq!(shop.files(), [None, None]);
    // As one that release 0.1 began does, it goes on in the format that it has.
    shop.export().args(["--format", "jsonl"]).run().succeeded();
    shop.export().run().succeeded();
}

#[test]
fn refunds_are_exported_in_every_format() {
    let rows = [
        (PLATFORMS[0], "refund_id", "refund_fee"),
        (PLATFORMS[1], "refundId", "refundFee"),
        (
            WITH_TEXT_IDS[0],
            "aftersale_info.aftersale_id",
            "aftersale_info.refund_amount",
        ),
        (WITH_TEXT_IDS[1], "id", "refund_amount"),
    ];
    for (platform, id, fee) in rows {
        let shop = Shop::new(platform, 0);
        let order = shop.sandbox.orders(platform.1).add(shop.ago(48 * HOUR));
        let refunds = shop.sandbox.refunds(platform.1);
        refunds.clear();
        let ids = [30, 2].map(|hours| refunds.add(order, shop.ago(hours * HOUR)));
        let refunds = |flags: &[&str]| {
            let mut command = against(&shop.sandbox, ["refunds", platform.0, "--from", "3d"]);
            command.args(flags).current_dir(&shop.folder).run()
        };

        let ended = refunds(&[]).succeeded();
        assert_eq!(ended.stdout.lines().count(), 2);
        assert!(ended.shows("2 refunds written"));
        for (name, money) in [("a.csv", "125.00"), ("a.xlsx", "125")] {
            refunds(&["--out", name]).succeeded();
            let sheet = Sheet::read(&shop.folder.path().join(name));
            assert_eq!(sheet.ids(id), ids);
            assert_eq!(sheet.column(fee)[0].to_string(), money);
        }
        let shop = shop.writing("a.csv");
        shop.assert_refused(&mut shop.export(), "is an export for refunds");
    }
    let shop = Shop::top(0);
    against(&shop.sandbox, ["refunds", "ymatou", "--from", "1d"])
        .run()
        .failed(2, "those that do are top, kuaishou");
}
