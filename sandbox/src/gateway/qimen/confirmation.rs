//! The call that the warehouse makes back to the ERP when it has done an order.

use super::credentials::{QIMEN_CUSTOMER_ID, QIMEN_KEY, QIMEN_SECRET};
use super::warehouse::{Kind, Order, State, Warehouse};
use super::{checks, xml};
use crate::document::{Document, object};
use crate::wire::Fields;
use crate::{Sandbox, clock};

impl Sandbox {
    /// Has the warehouse ship or receive the order with this code, and gives its confirmation,
    /// signed as Qimen relays it. `None` for an order that is unknown or cancelled.
    ///
    /// Nothing is sent: hand the request to a receiver, or send its query, headers and body to your
    /// server. Asking again moves no goods, and gives the same message, as a redelivery would.
    pub fn warehouse_confirms(&self, order_code: &str) -> Option<http::Request<Vec<u8>>> {
        let mut world = self.world.lock();
        let now = world.clock.now();
        let order = world
            .state::<Warehouse>()
            .advance(order_code, State::Done, now)
            .ok()?;
        let (method, content) = confirmation(order_code, order);
        let body = xml::write("request", &content).into_bytes();

        let query = [
            ("app_key", QIMEN_KEY),
            ("customerId", QIMEN_CUSTOMER_ID),
            ("format", "xml"),
            ("method", method),
            ("sign_method", "md5"),
            ("timestamp", &clock::civil(now)),
            ("v", "2.0"),
        ];
        let mut query: Fields = query
            .map(|(name, value)| (name.into(), value.into()))
            .into();
        query.insert(
            "sign".into(),
            checks::signature(&query, &body, QIMEN_SECRET)?,
        );
        let target = form_urlencoded::Serializer::for_suffix("/?".to_owned(), 2)
            .extend_pairs(query)
            .finish();
        let request =
            http::Request::post(target).header("content-type", "application/xml;charset=UTF-8");
        request.body(body).ok()
    }
}

fn confirmation(code: &str, order: &Order) -> (&'static str, Document) {
    let delivery = ["deliveryOrder", "deliveryOrderCode", "deliveryOrderId"];
    let (method, [head_name, code_name, id_name]) = match order.kind {
        Kind::Entry => (
            "entryorder.confirm",
            ["entryOrder", "entryOrderCode", "entryOrderId"],
        ),
        Kind::Return => (
            "returnorder.confirm",
            ["returnOrder", "returnOrderCode", "returnOrderId"],
        ),
        Kind::Delivery => ("deliveryorder.confirm", delivery),
        Kind::Stockout => ("stockout.confirm", delivery),
    };
    let (type_name, time_name) = match order.kind {
        Kind::Entry => ("entryOrderType", "operateTime"),
        _ => ("orderType", "orderConfirmTime"),
    };
    let done_at = order.history.last().map(|&(_, at)| clock::civil(at));
    let mut head = object! {}
        .with(code_name, code)
        .with(id_name, &order.id)
        .with("warehouseCode", &order.warehouse_code)
        .with(type_name, order.type_code.as_ref())
        .with("outBizCode", format!("{}-1", order.id))
        .with(time_name, done_at);
    // A return is confirmed once, as a whole.
    if order.kind != Kind::Return {
        head = head
            .with("status", order.status(State::Done))
            .with("confirmType", 0);
    }
    let lines = order.lines.iter().map(|line| {
        object! {
            "orderLineNo": line.number.as_ref(),
            "itemCode": &line.item_code,
            "inventoryType": "ZP",
            "actualQty": line.quantity,
        }
    });
    let packages = order
        .kind
        .is_outbound()
        .then(|| Document::list([package(order)]));
    let content = object! {}.with(head_name, head).with("packages", packages);
    (method, content.with("orderLines", Document::list(lines)))
}

fn package(order: &Order) -> Document {
    let items = order.lines.iter();
    let items =
        items.map(|line| object! { "itemCode": &line.item_code, "quantity": line.quantity });
    let own_number = || format!("77{:0>10}", order.id.trim_start_matches("WO"));
    object! {
        "logisticsCode": order.logistics_code.as_deref().unwrap_or("OTHER"),
        "expressCode": order.express_code.clone().unwrap_or_else(own_number),
        "items": Document::list(items),
    }
}
