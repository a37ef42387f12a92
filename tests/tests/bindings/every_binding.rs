//! What holds for every binding, with no catalogue needed.

use std::collections::BTreeSet;
use std::fs;

use kaifang::{Client, Endpoint, Platform};
use kaifang_sandbox::Sandbox;

use crate::binding::{Binding, declarations};
use crate::{sandboxed, table};

fn all() -> Vec<(Endpoint, &'static str)> {
    fn erase<P: Platform>(bindings: Vec<Binding<P>>) -> Vec<(Endpoint, &'static str)> {
        bindings
            .into_iter()
            .map(|binding| (binding.endpoint, binding.type_name))
            .collect()
    }
    [
        erase(table::top()),
        erase(table::kuaishou()),
        erase(table::zhangzhongyun()),
        erase(table::ymatou()),
    ]
    .concat()
}

#[test]
fn the_table_leaves_out_no_binding() {
    let platforms = ["top", "kuaishou", "zhangzhongyun", "ymatou"];
    let mut declared: Vec<_> = platforms
        .into_iter()
        .flat_map(declarations)
        .map(|(method, _)| method)
        .collect();
    let mut tabled: Vec<_> = all()
        .iter()
        .map(|(endpoint, _)| endpoint.method().to_owned())
        .collect();
    declared.sort();
    tabled.sort();
    assert_eq!(tabled, declared);
}

#[test]
fn the_manual_lists_each_binding_with_its_type_and_whether_it_is_retried() {
    for (endpoint, type_name) in all() {
        let path: Vec<_> = type_name.split("::").collect();
        let (method, subject, name) = (endpoint.method(), path[2], path[path.len() - 1]);
        let retried = if endpoint.is_idempotent() {
            "yes"
        } else {
            "no"
        };
        let scope = endpoint
            .scope()
            .map(|scope| format!(" `{scope}` |"))
            .unwrap_or_default();
        let row = format!("| `{method}` | `{subject}::{name}` | {retried} |{scope}");
        let page = format!("docs/platforms/{}.md", path[1]);
        let manual = fs::read_to_string(format!("{}/../{page}", env!("CARGO_MANIFEST_DIR")));
        assert!(manual.unwrap().contains(&row), "{page} lacks {row}");
    }
}

#[test]
fn writes_that_add_something_or_touch_stock_are_never_sent_twice() {
    let all = all();
    let once_only = all.iter().filter(|(endpoint, _)| !endpoint.is_idempotent());
    let expected = BTreeSet::from([
        "alibaba.ascp.logistics.offline.send",
        "cainiao.waybill.ii.cancel",
        "cainiao.waybill.ii.get",
        "taobao.item.quantity.update",
        "taobao.item.sku.price.update",
        "taobao.item.update.listing",
        "taobao.picture.upload",
        "taobao.top.oaid.decrypt",
        "taobao.top.secret.extend",
        "open.express.ebill.cancel",
        "open.order.goods.split.deliver",
        "open.item.image.upload",
        "open.item.sku.stock.update",
        "open.seller.order.goods.deliver",
        "open.seller.order.note.add",
        "open.seller.order.refund.approve",
        "ymatou.order.accept",
        "ymatou.order.deliver",
        "ymatou.sku.stock.update",
    ]);
    assert_eq!(
        once_only
            .map(|(endpoint, _)| endpoint.method())
            .collect::<BTreeSet<_>>(),
        expected
    );
}

/// Whether this is a read whose empty success can only be a fault.
fn must_have_content(endpoint: &Endpoint) -> bool {
    let method = endpoint.method();
    let reads = ["get", "list", "detail", "category", "access_token"];
    // These leave an empty list out and have no total.
    let exempt = [
        "taobao.itemcats.get",
        "taobao.item.skus.get",
        "taobao.skus.custom.get",
        "taobao.items.custom.get",
    ];
    reads.iter().any(|end| method.ends_with(end))
        && !exempt.iter().any(|start| method.starts_with(start))
}

#[tokio::test]
async fn each_passes_the_gateways_checks_and_reads_an_empty_reply_without_inventing_values() {
    async fn check<P: Platform>(sandbox: &Sandbox, client: Client<P>, bindings: Vec<Binding<P>>) {
        for binding in bindings {
            for (sample, empty) in [(&binding.least, "{}"), (&binding.most, "null")] {
                let (_, reply) = sample.try_send(sandbox, &client, empty).await;
                let name = binding.type_name;
                let reply = match reply {
                    Ok(reply) => reply,
                    Err(error) => {
                        assert!(error.outcome_unknown(), "{name}: {error}");
                        assert!(error.message().contains("empty success"), "{name}: {error}");
                        continue;
                    }
                };
                assert!(!must_have_content(&binding.endpoint), "{name} lacks marks");
                let answers_nothing = reply == "()" || binding.endpoint.is_idempotent();
                assert!(
                    answers_nothing,
                    "{name} takes an empty success for its answer"
                );
                let invented =
                    reply.contains("Some") || reply.contains(['0', '"']) || reply.contains("false");
                assert!(!invented, "{}: {reply}", binding.type_name);
            }
        }
    }
    let sandbox = Sandbox::start().await.unwrap();
    check(&sandbox, sandboxed::top(&sandbox), table::top()).await;
    check(&sandbox, sandboxed::kuaishou(&sandbox), table::kuaishou()).await;
    check(
        &sandbox,
        sandboxed::zhangzhongyun(&sandbox),
        table::zhangzhongyun(),
    )
    .await;
    check(&sandbox, sandboxed::ymatou(&sandbox), table::ymatou()).await;
}

#[test]
fn each_method_is_found_by_its_name() {
    for platform in [
        "douyin",
        "jd",
        "kuaishou",
        "pinduoduo",
        "qimen",
        "top",
        "wechat",
        "ymatou",
        "zhangzhongyun",
    ] {
        for (method, _) in declarations(platform) {
            let found = kaifang_apis::declared(platform, &method);
            assert!(
                found.is_some(),
                "add {method} to `endpoints!` in apis/src/{platform}/mod.rs"
            );
        }
    }
}
