//! A struct in `snake_case` meets Qimen's camelCase at every depth, in both directions.

use kaifang::top::spi::{Answers, Receiver};
use kaifang::{Client, Qimen, Timestamp, open_api};
use kaifang_sandbox::credentials::{QIMEN_CUSTOMER_ID, QIMEN_KEY, QIMEN_SECRET};
use kaifang_sandbox::{Reply, Sandbox};
use serde::{Deserialize, Serialize};

const LINE: &str = "<orderLine><itemCode>A</itemCode><quantity>2</quantity></orderLine>";

#[open_api(platform = "qimen", method = "taobao.qimen.a.create", response = Order)]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Order {
    order_line: Line,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Line {
    item_code: Option<String>,
    quantity: u32,
}

fn order() -> Order {
    Order::new(Line {
        item_code: Some("A".into()),
        quantity: 2,
    })
}

fn app() -> Qimen {
    Qimen::new(QIMEN_KEY, QIMEN_SECRET, QIMEN_CUSTOMER_ID)
}

#[test]
fn a_request_is_sent_in_camel_case_and_a_receiver_reads_it_back() {
    let (client, now) = (Client::builder(app()).build().unwrap(), Timestamp::now());
    let request = client.sign(&order(), now).unwrap().into_http();
    assert_eq!(
        str::from_utf8(request.body()).unwrap(),
        format!("<request>{LINE}</request>")
    );
    let call = Receiver::new(QIMEN_KEY, QIMEN_SECRET).open(&request, now);
    assert_eq!(call.unwrap().decode::<Order>().unwrap(), order());
}

#[tokio::test]
async fn a_warehouses_answer_is_written_in_camel_case_and_a_client_reads_it_back() {
    let answer = Answers::WAREHOUSE.success_with(&order()).unwrap();
    assert!(str::from_utf8(answer.body()).unwrap().contains(LINE));

    let sandbox = Sandbox::start().await.unwrap();
    sandbox
        .on_any()
        .reply(Reply::raw(200, [], answer.into_body()));
    assert_eq!(order().call(&sandbox.qimen()).await.unwrap(), order());
}
