//! An ERP hands a Taobao trade to a warehouse through Qimen, and ships it when the warehouse confirms.
//!
//! The sandbox plays the warehouse, and its confirmation arrives twice, as a real one can.
//!
//! ```sh
//! cargo run --example warehouse
//! ```

use std::collections::HashSet;
use std::error::Error;
use std::sync::Arc;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::State;
use http::request::Parts;
use http::{Request, Response};
use kaifang::top::spi::{Answers, Call, Receiver};
use kaifang::{Client, Timestamp, Top};
use kaifang_apis::qimen::delivery::{DeliveryLine, DeliveryOrder, DeliveryorderCreate};
use kaifang_apis::qimen::inbound::Message;
use kaifang_apis::qimen::{OrderType, Party, Status};
use kaifang_apis::top::logistics::{AscpLogisticsOfflineSend, Package};
use kaifang_apis::top::trade::{Trade, TradeFullinfoGet};
use kaifang_sandbox::credentials::{QIMEN_KEY, QIMEN_SECRET};
use kaifang_sandbox::{Gateway, Sandbox, seed};
use tokio::net::TcpListener;
use tokio::sync::Mutex;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

struct Erp {
    receiver: Receiver,
    shop: Client<Top>,
    /// The messages that have been applied. A real system keeps them in its database.
    applied: Mutex<HashSet<String>>,
}

#[tokio::main]
async fn main() -> Result<()> {
    let sandbox = Sandbox::start().await?;
    let erp = Arc::new(Erp {
        receiver: Receiver::new(QIMEN_KEY, QIMEN_SECRET),
        shop: sandbox.top(),
        applied: Mutex::default(),
    });
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let address = listener.local_addr()?;
    let server = Router::new().fallback(receive).with_state(Arc::clone(&erp));
    tokio::spawn(axum::serve(listener, server).into_future());

    let read = TradeFullinfoGet::new(Trade::fields(), seed::ORDER).include_oaid(true);
    let trade = read.call(&erp.shop).await?.trade;
    let order = delivery_of(&trade).ok_or("the trade lacks a field")?;
    let created = order.call(&sandbox.qimen()).await?;
    println!(
        "the warehouse took the order as {:?}",
        created.delivery_order_id
    );

    // This is Qimen's part: it relays the warehouse's call to the ERP's server.
    let relay = reqwest::Client::builder().no_proxy().build()?;
    for _ in 0..2 {
        let confirmation = sandbox.warehouse_confirms(&order.delivery_order.delivery_order_code);
        let (head, body) = confirmation
            .ok_or("the warehouse has no such order")?
            .into_parts();
        let request = relay
            .post(format!("http://{address}{}", head.uri))
            .headers(head.headers);
        let answer = request.body(body).send().await?.text().await?;
        println!("the ERP answered {answer}");
        assert!(answer.contains("<flag>success</flag>"));
    }

    let shipped = sandbox
        .orders(Gateway::Top)
        .get(seed::ORDER)
        .ok_or("the trade is gone")?;
    println!("the platform shows {:?}", shipped.status());
    assert!(shipped.tracking_number().is_some());
    Ok(())
}

/// The receiver goes masked, as it came. The warehouse makes its waybill from the OAID.
fn delivery_of(trade: &Trade) -> Option<DeliveryorderCreate> {
    let mut receiver = Party::new(
        trade.receiver_name.clone()?,
        trade.receiver_mobile.clone()?,
        trade.receiver_state.clone()?,
        trade.receiver_city.clone()?,
        trade.receiver_address.clone()?,
    );
    receiver.area.clone_from(&trade.receiver_district);
    receiver.oaid = Some(trade.oaid.clone()?);

    let (tid, now) = (trade.tid?.to_string(), Timestamp::now());
    let mut order = DeliveryOrder::new(
        &tid,
        OrderType::Sale,
        "OTHER",
        now,
        trade.created?,
        now,
        "沙箱小铺",
        "ZTO",
    );
    order.receiver_info = Some(receiver);
    order.oaid_order_source_code = Some(tid);
    let lines = trade.orders.iter().map(|line| {
        Some(DeliveryLine::new(
            "H1",
            line.outer_sku_id.clone()?,
            line.num?,
            line.price?,
        ))
    });
    Some(DeliveryorderCreate::new(
        order,
        lines.collect::<Option<Vec<_>>>()?,
    ))
}

/// axum has limited the body's size before this runs.
async fn receive(State(erp): State<Arc<Erp>>, head: Parts, body: Bytes) -> Response<Body> {
    let request = Request::from_parts(head, body.to_vec());
    let answer = match erp.receiver.open(&request, Timestamp::now()) {
        Ok(call) => match apply(&erp, &call).await {
            Ok(()) => Answers::WAREHOUSE.success(),
            Err(error) => Answers::WAREHOUSE.failure("not-applied", &error.to_string()),
        },
        Err(_) => Answers::WAREHOUSE.refusal(),
    };
    answer.map(Body::from)
}

async fn apply(erp: &Erp, call: &Call) -> Result<()> {
    let Some(Message::Delivery(confirmation)) = Message::read(call)? else {
        return Err("this ERP does not take that method".into());
    };
    let order = &confirmation.delivery_order;
    if order.status != Some(Status::Shipped) {
        return Err("this ERP takes only whole shipments".into());
    }
    // An order that is confirmed only once need not have a message id.
    let id = order
        .out_biz_code
        .as_ref()
        .unwrap_or(&order.delivery_order_code);
    let mut applied = erp.applied.lock().await;
    if applied.contains(id) {
        println!("message {id} came again");
        return Ok(());
    }

    let packages = confirmation.packages.iter().map(|package| {
        Some(Package::new(
            package.logistics_code.clone()?,
            package.express_code.clone()?,
        ))
    });
    let packages: Vec<_> = packages
        .collect::<Option<_>>()
        .ok_or("a parcel has no number")?;
    let send = AscpLogisticsOfflineSend::new(order.delivery_order_code.parse::<u64>()?);
    send.consign_pkgs(packages).call(&erp.shop).await?;
    applied.insert(id.clone());
    Ok(())
}
