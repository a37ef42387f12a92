//! Qimen (奇门) and Qimen cloud (奇门云): gateways that relay a call to another firm's server.

mod cloud;
mod envelope;

pub use self::cloud::QimenCloud;
// Both stand on the same gateway software, whose signatures and codes they keep.
use super::top::{NOTES, SignMethod, coded_error};
use crate::open_platform;
use crate::platform::Secret;

/// An ERP's app on Qimen (奇门), which relays its calls to a warehouse. A request is sent as XML.
///
/// It calls for one owner of goods (货主), whose `customerId` picks the warehouse.
///
/// A list repeats its field's element, so `<orderLines><orderLine>` takes a struct around the list.
///
/// ```
/// use kaifang::{Client, Qimen, Timestamp, open_api};
///
/// #[open_api(platform = "qimen", method = "taobao.qimen.order.cancel")]
/// struct OrderCancel {
///     warehouse_code: String,
///     order_code: String,
/// }
///
/// let warehouse = Client::builder(Qimen::new("12345678", "helloworld", "c1001")).build()?;
/// let request = warehouse.sign(&OrderCancel::new("OTHER", "A&1"), Timestamp::now())?;
/// assert_eq!(
///     request.body(),
///     b"<request><warehouseCode>OTHER</warehouseCode><orderCode>A&amp;1</orderCode></request>",
/// );
/// # Ok::<(), kaifang::Error>(())
/// ```
#[open_platform(
    crate = crate,
    name = "qimen",
    aliases = ["奇门"],
    host = "https://qimen.api.taobao.com",
    path = "/router/qimen/service",
    methods = "dotted",
    example = "taobao.qimen.inventory.query",
    verb = "POST",
    time = "local",
    names = "camelCase",
    query(
        "app_key" = "{app_key}",
        "customerId" = "{customer_id}",
        "format" = "xml",
        "method" = "{method}",
        "session" = "{token}",
        "sign" = "{sign}",
        "sign_method" = "{sign_method}",
        "timestamp" = "{time}",
        "v" = "2.0",
    ),
    body = "{xml}",
    xml_root = "request",
    sign(name = "md5", text = "{secret}{pairs}{xml}{secret}", digest = "md5", output = "HEX"),
    reply = envelope::from_warehouse,
    notes = NOTES,
)]
#[derive(Debug, Clone)]
pub struct Qimen {
    app_key: String,
    secret: Secret,
    #[open_platform(not_blank)]
    customer_id: String,
}
