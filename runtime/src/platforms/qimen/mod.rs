//! Qimen (奇门) and Qimen cloud (奇门云): gateways that relay a call to another firm's server.

mod cloud;
mod envelope;

pub use self::cloud::QimenCloud;
// Both stand on the same gateway software, whose signatures and codes they keep.
use super::top::{NOTES, SignMethod, Signer, coded_error};
use crate::platform::{Attempt, Encoding, HttpRequest, Payload, Reply, Secret, TimeFormat};
use crate::{Error, Platform};

const GATEWAY: &str = "https://qimen.api.taobao.com";
const ENCODING: Encoding = Encoding::xml("request", TimeFormat::Local)
    .camel_case_throughout()
    .with_notes(NOTES);
const XML: &str = "text/xml;charset=utf-8";

/// An ERP's app on Qimen (奇门), which relays its calls to a warehouse. A request is sent as XML.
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
#[derive(Debug, Clone)]
pub struct Qimen {
    app_key: String,
    secret: Secret,
    customer_id: String,
}

impl Qimen {
    /// An app that calls for one owner of goods (货主), whose `customerId` picks the warehouse.
    pub fn new(
        app_key: impl Into<String>,
        secret: impl Into<String>,
        customer_id: impl Into<String>,
    ) -> Self {
        Self {
            app_key: Secret::trim(&app_key.into()).to_owned(),
            secret: Secret::new(secret),
            customer_id: Secret::trim(&customer_id.into()).to_owned(),
        }
    }
}

impl Platform for Qimen {
    fn name(&self) -> &'static str {
        "qimen"
    }

    fn gateway(&self) -> &str {
        GATEWAY
    }

    fn app_key(&self) -> &str {
        &self.app_key
    }

    fn secrets(&self) -> Vec<&Secret> {
        vec![&self.secret]
    }

    fn encoding(&self) -> Encoding {
        ENCODING
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        let timestamp = TimeFormat::Local.format(attempt.time());
        let system = [
            ("app_key", self.app_key.as_str()),
            ("customerId", route("customerId", &self.customer_id)?),
            ("format", "xml"),
            ("method", attempt.dotted_method()?),
            ("session", attempt.token().unwrap_or_default()),
            ("sign_method", "md5"),
            ("timestamp", &timestamp),
            ("v", "2.0"),
        ];
        let system = system
            .iter()
            .copied()
            .filter(|(_, value)| !value.is_empty());
        let body = attempt.params().xml().unwrap_or_default();
        let sign = Signer::Md5.sign(&self.secret, system.clone().chain([("", body)]));
        attempt
            .layout("/router/qimen/service")
            .query(system)
            .query([("sign", sign.as_str())])
            .post(XML, body.into())
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        envelope::from_warehouse(reply)
    }
}

/// The parameter that says whose server a call is for.
fn route<'a>(name: &str, value: &'a str) -> Result<&'a str, Error> {
    if value.is_empty() {
        let message = format!("`{name}` is blank, so the gateway cannot tell whom the call is for");
        return Err(Error::new(crate::ErrorKind::Credentials, message));
    }
    Ok(value)
}
