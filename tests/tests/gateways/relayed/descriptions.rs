//! Every warehouse binding against Qimen's own description of its method.
//!
//! Run with `cargo test -p kaifang-tests --test gateways -- --ignored`.

use std::fmt::Debug;

use kaifang::{Client, Qimen, Request, Timestamp};
use kaifang_apis::qimen::inbound::{self, Message};
use kaifang_apis::qimen::{delivery, entry, inventory, item, order, returns, stockout};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::cases::{KEY, SECRET, STAMP, xml_call};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Description {
    request_params: [Param; 1],
    response_params: [Param; 1],
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Param {
    name: String,
    r#type: String,
    required: bool,
    #[serde(rename = "subParams")]
    children: Vec<Param>,
}

const CATALOGUE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../../shared/catalog/top/qimen"
);
const NOT_IN_THE_CATALOGUE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/cases/top_descriptions");

fn describe(method: &str) -> Description {
    let file = format!("{}.json", method.replace('.', "_"));
    let text = std::fs::read(format!("{CATALOGUE}/{file}"))
        .or_else(|_| std::fs::read(format!("{NOT_IN_THE_CATALOGUE}/{file}")));
    serde_json::from_slice(&text.expect(&file)).unwrap()
}

type Keep<'a> = &'a dyn Fn(&str, &Param) -> bool;

impl Param {
    /// XML with each leaf that `keep` picks by its path, and `rows` items in each list.
    fn sample(&self, path: &str, rows: usize, keep: Keep<'_>) -> String {
        let (name, path) = (&self.name, format!("{path}/{}", self.name));
        if self.children.is_empty() && !keep(&path, self) {
            return String::new();
        }
        // One description has `remark` twice.
        let children = self.children.iter().enumerate();
        let children = children.filter(|(at, child)| {
            self.children[..*at]
                .iter()
                .all(|other| other.name != child.name)
        });
        let content = match &*self.r#type {
            _ if !self.children.is_empty() => children
                .map(|(_, child)| child.sample(&path, rows, keep))
                .collect(),
            "Map" => "<key>1</key>".to_owned(),
            _ if name.ends_with("Time") => STAMP.to_owned(),
            _ => "1".to_owned(),
        };
        let element = |name: &str, content: &str| format!("<{name}>{content}</{name}>");
        match self.r#type.strip_suffix("[]") {
            _ if content.is_empty() => content,
            Some("String") => element(name, &content).repeat(rows),
            Some(item) => element(
                name,
                &element(&(item[..1].to_lowercase() + &item[1..]), &content).repeat(rows),
            ),
            None => element(name, &content),
        }
    }

    fn leaves(&self, path: &str) -> Vec<(String, &Self)> {
        let path = format!("{path}/{}", self.name);
        if self.children.is_empty() {
            return vec![(path, self)];
        }
        self.children
            .iter()
            .flat_map(|child| child.leaves(&path))
            .collect()
    }
}

/// The tags and texts of a document, each under its path, in no order.
fn content(xml: &str) -> Vec<String> {
    let (mut path, mut found) = (Vec::new(), Vec::new());
    for (tag, text) in xml.split('<').filter_map(|piece| piece.split_once('>')) {
        if tag.starts_with('/') {
            path.pop();
        } else {
            path.push(tag);
            found.push(format!("{}={text}", path.join("/")));
        }
    }
    found.sort();
    found
}

fn count_values(value: &Value) -> usize {
    match value {
        Value::Null => 0,
        Value::Array(items) => items.iter().map(count_values).sum(),
        Value::Object(members) => members.values().map(count_values).sum(),
        _ => 1,
    }
}

/// Reads a document with every leaf that `keep` picks into `T`, and finds that none was dropped.
fn assert_reads_all<T: DeserializeOwned + Serialize>(method: &str, root: &Param, keep: Keep<'_>) {
    for rows in [1, 2] {
        let xml = root.sample("", rows, keep);
        let read: T = xml_call(method, &xml)
            .decode()
            .unwrap_or_else(|error| panic!("{error}"));
        let sent = content(&xml)
            .iter()
            .filter(|line| !line.ends_with('='))
            .count();
        let read = serde_json::to_value(read).unwrap();
        assert_eq!(count_values(&read), sent, "{method}: {read} from {xml}");
    }
}

fn beside_the_envelope(path: &str, _: &Param) -> bool {
    !["/response/flag", "/response/code", "/response/message"].contains(&path)
}

fn check_request<R>()
where
    R: Request<Platform = Qimen, Response: Serialize> + DeserializeOwned + Debug,
{
    let (endpoint, app) = (
        R::ENDPOINT,
        Client::builder(Qimen::new(KEY, SECRET, "c"))
            .build()
            .unwrap(),
    );
    let method = endpoint.method();
    let Description {
        request_params: [request],
        response_params: [response],
    } = describe(method);
    assert_eq!(
        endpoint.is_idempotent(),
        method.split('.').next_back() == Some("query"),
        "{method}"
    );

    let everything: Keep<'_> = &|_, _| true;
    for (rows, keep) in [
        (1, everything),
        (2, everything),
        (1, &|_, param| param.required),
    ] {
        let xml = request.sample("", rows, keep);
        let read: R = xml_call(method, &xml)
            .decode()
            .unwrap_or_else(|error| panic!("{error}"));
        let sent = app.sign(&read, Timestamp::now()).unwrap();
        assert_eq!(
            content(str::from_utf8(sent.body()).unwrap()),
            content(&xml),
            "{method}"
        );
    }
    for (required, _) in request
        .leaves("")
        .iter()
        .filter(|(_, param)| param.required)
    {
        let without = request.sample("", 1, &|path, _| path != required);
        assert!(
            xml_call(method, &without).decode::<R>().is_err(),
            "{method} requires {required}"
        );
    }

    // The rows of this one are all failures, which come in the error.
    if response.leaves("").len() > 3 && method != "taobao.qimen.items.synchronize" {
        assert_reads_all::<R::Response>(method, &response, &beside_the_envelope);
    }
}

#[test]
#[ignore = "needs the method catalogues in ../shared/catalog"]
fn requests_send_what_is_described_and_their_replies_drop_nothing() {
    check_request::<item::SingleitemSynchronize>();
    check_request::<item::ItemsSynchronize>();
    check_request::<entry::EntryorderCreate>();
    check_request::<delivery::DeliveryorderCreate>();
    check_request::<stockout::StockoutCreate>();
    check_request::<returns::ReturnorderCreate>();
    check_request::<order::OrderCancel>();
    check_request::<order::OrderprocessQuery>();
    check_request::<inventory::InventoryQuery>();
}

fn check_message<T: DeserializeOwned + Serialize + Debug>(name: &str) -> String {
    let method = format!("taobao.qimen.{name}");
    let [request] = describe(&method).request_params;
    // Of its lines' fifty unexplained fields, the binding has those that tell a line and its quantities.
    let bound = [
        "orderLineNo",
        "itemCode",
        "planQty",
        "actualQty",
        "exceptionQty",
    ];
    let keep = |path: &str, param: &Param| {
        name != "orderexception.report"
            || !path.contains("/orderLines/")
            || (bound.contains(&&*param.name) && !path.contains("/batchs/"))
    };
    assert_reads_all::<T>(&method, &request, &keep);

    let call = xml_call(name, &request.sample("", 1, &keep));
    let (message, read) = (
        Message::read(&call).unwrap().unwrap(),
        call.decode::<T>().unwrap(),
    );
    assert!(
        format!("{message:?}").ends_with(&format!("({read:?})")),
        "{name}"
    );
    format!("{}.json", method.replace('.', "_"))
}

#[test]
fn confirmations_of_arrivals_are_read_whole() {
    check_message::<inbound::EntryConfirmation>("entryorder.confirm");
    check_message::<inbound::ReturnConfirmation>("returnorder.confirm");
}

#[test]
#[ignore = "needs the method catalogues in ../shared/catalog"]
fn every_described_confirmation_and_report_is_read_whole() {
    let checked = [
        check_message::<inbound::BatchConfirmation>("deliveryorder.batchconfirm"),
        check_message::<inbound::Confirmation>("stockout.confirm"),
        check_message::<inbound::WorkDone>("storeprocess.confirm"),
        check_message::<inbound::ProgressReport>("orderprocess.report"),
        check_message::<inbound::Trouble>("orderexception.report"),
        check_message::<inbound::Shortage>("itemlack.report"),
        check_message::<inbound::DeliverySerials>("sn.report"),
        check_message::<inbound::OrderSerials>("order.sn.report"),
        check_message::<inbound::Wave>("wavenum.report"),
        check_message::<inbound::ReturnedPackages>("returnpackage.report"),
        check_message::<inbound::StockCount>("inventory.report"),
        check_message::<inbound::StockAdjustment>("inventory.synchronize.report"),
        check_message::<inbound::StockChanges>("stockchange.report"),
        check_message::<inbound::Transfer>("transferorder.report"),
        check_message::<inbound::ReceiverinfoQuery>("receiverinfo.query"),
        check_message::<inbound::OrderQuery>("order.query"),
    ];
    for file in std::fs::read_dir(CATALOGUE).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        let is_inbound = name.ends_with("confirm.json") || name.ends_with("report.json");
        assert!(
            !is_inbound || checked.contains(&name),
            "{name} has no binding"
        );
    }

    let [receiver] = describe("taobao.qimen.receiverinfo.query").response_params;
    assert_reads_all::<inbound::ReceiverAnswer>("answer", &receiver, &beside_the_envelope);
    let [orders] = describe("taobao.qimen.order.query").response_params;
    assert_reads_all::<inbound::OrdersAnswer>("answer", &orders, &beside_the_envelope);
}
