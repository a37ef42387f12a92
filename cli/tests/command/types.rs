//! The types, names and keys that `kaifang generate` chooses for a description.

use std::fs;

use serde_json::{Value, json};

use crate::process::{Run, kaifang};

fn param(name: &str, type_name: &str, description: &str) -> Value {
    json!({ "name": name, "type": type_name, "description": description })
}

fn object(name: &str, type_name: &str, fields: &[Value]) -> Value {
    json!({ "name": name, "type": type_name, "required": true, "subParams": fields })
}

/// A method's binding, on one line.
fn binding(method: &str, request: &[Value], response: &[Value]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let description =
        json!({ "name": method, "requestParams": request, "responseParams": response });
    fs::write(folder.path().join("a.json"), description.to_string()).unwrap();
    kaifang(["generate", "a.json", "--out", "."])
        .current_dir(&folder)
        .run()
        .succeeded();
    let source = fs::read_to_string(folder.path().join(method.replace('.', "_") + ".rs")).unwrap();
    source.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_has(source: &str, text: &str) {
    assert!(source.contains(text), "no {text} in {source}");
}

#[test]
fn a_replys_field_is_money_or_masked_only_where_it_should_be() {
    let rows = [
        ("total_results", "Number", "总数，太多请拆分。", "i64"),
        ("rank", "Number", "单位：分", "i64"),
        ("post_fee", "Number", "邮费（分）", "Fen"),
        ("item_price", "String", "单位：元", "Decimal"),
        ("title", "String", "单位：元", "String"),
        ("receiver_name", "String", "", "Masked"),
        ("receiver_mobile", "Number", "", "Masked"),
        ("receiverAddress2", "String", "", "Masked"),
        ("contact_phone_no", "String", "", "Masked"),
        ("sj", "String", "买家手机号，11位", "Masked"),
        ("id_card_pic", "String", "", "Masked"),
        ("access_token", "String", "", "Masked"),
        ("rated_nick", "String", "", "Masked"),
        ("seller_nick", "String", "", "String"),
        ("nick", "String", "店铺的昵称", "String"),
        ("item_name", "String", "", "String"),
        ("is_new_buyer", "String", "", "String"),
        ("address_id", "Number", "", "u64"),
        ("pic_address", "String", "", "String"),
        ("mail_no", "String", "", "String"),
        ("next_page_token", "String", "", "String"),
    ];
    for (name, type_name, description, rust) in rows {
        let source = binding("a.b", &[], &[param(name, type_name, description)]);
        assert!(
            source.ends_with(&format!(": Option<{rust}>, }}")),
            "{source}"
        );
    }
}

#[test]
fn a_new_type_never_changes_what_is_sent_inside_json() {
    let fields = [
        param("mobile", "Number", ""),
        param("fee", "String", "（元）"),
    ];
    let as_described = "pub mobile: Option<i64>, /// （元） pub fee: Option<String>,";
    assert_has(
        &binding("a.b", &fields, &[]),
        "pub mobile: Option<Masked>, /// （元） pub fee: Option<Decimal>,",
    );
    let nested = binding("a.b", &[object("to", "Parcel", &fields)], &[]);
    assert_has(&nested, as_described);
    assert_has(&binding("open.b", &fields, &[]), "pub fee: Option<String>,");
}

#[test]
fn a_struct_is_named_for_its_field_where_its_types_name_says_nothing() {
    let rows = [
        ("trade_rates", "Results []", "Vec<TradeRate>"),
        ("category_list", "TopDataDTO[]", "Vec<Category>"),
        ("orders", "Orders[]", "Vec<Order>"),
        ("result_list", "Resultlist[]", "Vec<Row>"),
        ("shipping", "Model", "Option<Shipping>"),
        ("data", "Waybill", "Option<Waybill>"),
    ];
    for (name, type_name, rust) in rows {
        let id = [param("id", "Number", "")];
        let source = binding("a.b", &[], &[object(name, type_name, &id), id[0].clone()]);
        assert_has(&source, &format!("pub {name}: {rust},"));
    }
}

#[test]
fn wrappers_that_hold_nothing_else_become_the_payload() {
    let rows = object("rows", "Sku[]", &[param("id", "Number", "")]);
    let wrapped = [object("result", "Result", std::slice::from_ref(&rows))];
    let source = binding("a.b", &[], &wrapped);
    assert_has(&source, r#"payload = "result.rows""#);
    assert_has(&source, "pub type Reply = Vec<Sku>;");

    // The flag must stay in sight.
    let flagged = [rows, param("success", "Boolean", "")];
    let source = binding("a.b", &[], &[object("result", "Result", &flagged)]);
    assert_has(&source, r#"payload = "result", flag = "result.success""#);
    assert_has(&source, "pub success: Option<bool>,");
}

#[test]
fn a_list_is_paged_only_where_its_description_leaves_no_doubt() {
    let page = |description| param("page_no", "Number", description);
    let total = |description| param("total", "Number", description);
    let cursor = |description| param("cursor", "String", description);
    let (from_one, of_all) = (page("从1开始"), total("总数"));
    let rows = [
        (
            from_one.clone(),
            vec![of_all.clone()],
            Some("page = page_no, total = total"),
        ),
        (
            page("从0开始"),
            vec![of_all.clone()],
            Some("page = page_no, first_page = 0, total = total"),
        ),
        (
            param("offset", "Number", "偏移量"),
            vec![param("has_more", "Boolean", "")],
            Some("offset = offset, has_next = has_more"),
        ),
        (
            cursor(""),
            vec![cursor("nomore 即到底")],
            Some(r#"cursor = cursor, next = cursor, end = "nomore""#),
        ),
        // No first page, no end, a count of something else, a hidden failure, and two lists.
        (page("页码"), vec![of_all.clone()], None),
        (cursor(""), vec![cursor("")], None),
        (from_one.clone(), vec![total("总页数")], None),
        (
            from_one.clone(),
            vec![of_all.clone(), param("success", "Boolean", "")],
            None,
        ),
        (from_one, vec![of_all, param("tags", "String[]", "")], None),
    ];
    for (position, mut reply, keys) in rows {
        reply.push(object("skus", "Sku[]", &[param("num", "Number", "")]));
        let source = binding("a.b", &[position], &reply);
        match keys {
            Some(keys) => assert_has(
                &source,
                &format!("paged( rows = skus, item = Sku, {keys} )"),
            ),
            None => assert!(!source.contains("paged("), "{source}"),
        }
    }
}
