//! Waybills (电子面单): a tracking number and a label, for a receiver who stays encrypted.

use std::collections::HashMap;
use std::sync::Arc;

use futures_util::future::try_join;
use kaifang::{Error, ErrorKind, Masked};
use serde::{Deserialize, Serialize};
use tokio::sync::Mutex;

use super::marketplace::{Account, Label, Origin, needed};
use super::packing::pack;
use super::served::Served;
use super::shipment::Contents;
use super::shipping::no_code;
use super::{Ability, Carrier, Hold, Marketplace, ShipError, Shipment, Units, invalid};

/// Who sends a parcel. The address is the one that the shop has registered with the carrier.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sender {
    /// The name on the label.
    pub name: String,
    /// The mobile number.
    pub mobile: Masked,
    address: Option<String>,
}

impl Sender {
    /// A sender at the shop's only sending address with the carrier.
    pub fn new(name: impl Into<String>, mobile: impl Into<Masked>) -> Self {
        Self {
            name: name.into(),
            mobile: mobile.into(),
            address: None,
        }
    }

    /// Chooses among several sending addresses, by any part of the address or of the branch's name
    /// (网点) that only one of them has.
    #[must_use]
    pub fn at(mut self, part: impl Into<String>) -> Self {
        self.address = Some(part.into());
        self
    }

    fn choose<'a>(&self, origins: &'a [Origin], carrier: &Carrier) -> Result<&'a Origin, Error> {
        let written = |origin: &Origin| {
            let Origin {
                province,
                city,
                district,
                detail,
                ..
            } = origin;
            let street = origin.street.as_deref().unwrap_or_default();
            let branch = origin.branch_name.as_deref().unwrap_or_default();
            format!("{province}{city}{district}{street}{detail} {branch}")
                .trim()
                .to_owned()
        };
        let (part, name) = (
            self.address.as_deref().unwrap_or_default().trim(),
            carrier.name(),
        );
        let fitting: Vec<_> = origins
            .iter()
            .filter(|origin| written(origin).contains(part))
            .collect();
        match fitting[..] {
            [origin] => Ok(origin),
            _ if origins.is_empty() => {
                let message = format!("the shop has no waybill account (电子面单) with {name}");
                Err(Error::new(ErrorKind::Rejected, message))
            }
            _ => {
                let all = origins.iter().map(written).collect::<Vec<_>>().join("; ");
                Err(invalid(format!(
                    "choose one of the shop's sending addresses for {name} with `Sender::at`: {all}"
                )))
            }
        }
    }
}

/// A parcel that needs a waybill, for [`Shop::waybill`](super::Shop::waybill).
#[derive(Debug, Clone, PartialEq, Eq)]
#[must_use = "pass it to `Shop::waybill`"]
pub struct WaybillRequest {
    contents: Contents,
    sender: Sender,
    parcel: Option<u16>,
    template: Option<String>,
    product_code: Option<String>,
    client_code: Option<String>,
}

impl WaybillRequest {
    /// A parcel with all that is left to ship of the order, gifts included.
    pub fn new(order_id: impl AsRef<str>, carrier: Carrier, sender: &Sender) -> Self {
        Self {
            contents: Contents::new(order_id.as_ref(), carrier),
            sender: sender.clone(),
            parcel: None,
            template: None,
            product_code: None,
            client_code: None,
        }
    }

    /// As [`Shipment::line`].
    pub fn line(mut self, id: impl AsRef<str>, quantity: u32) -> Self {
        self.contents.add(id.as_ref(), quantity);
        self
    }

    /// Takes the waybill even if the order would be held for this reason. Its
    /// [shipment](Waybill::shipment) needs an override of its own.
    pub fn despite(mut self, hold: Hold) -> Self {
        self.contents.despite.push(hold);
        self
    }

    /// Numbers the parcel within its order. By default it follows those that have been shipped.
    ///
    /// Two requests with the same number and the same lines are for the same parcel. So set this
    /// to label two parcels of equal contents before either is shipped.
    pub fn parcel(mut self, number: u16) -> Self {
        self.parcel = Some(number);
        self
    }

    /// Uses the template with this URL, in place of the carrier's first standard one.
    pub fn template(mut self, url: impl Into<String>) -> Self {
        self.template = Some(url.into());
        self
    }

    /// Asks for one of the carrier's products, by the platform's code for it. Pinduoduo takes none.
    pub fn product_code(mut self, code: impl Into<String>) -> Self {
        self.product_code = Some(code.into());
        self
    }

    /// Gives the carrier's own code for the seller (顾客编码), which 顺丰 requires on Kuaishou.
    pub fn client_code(mut self, code: impl Into<String>) -> Self {
        self.client_code = Some(code.into());
        self
    }

    /// The parcel's number, and a digest of its lines that no release may change (FNV-1a).
    fn parcel_id(&self, shipped_before: usize) -> String {
        let number = self.parcel.map_or(shipped_before + 1, usize::from);
        if self.contents.lines.is_empty() {
            return number.to_string();
        }
        let lines = self.contents.lines.iter();
        let bytes = lines.flat_map(|(id, quantity)| format!("{id}*{quantity};").into_bytes());
        let digest = bytes.fold(0x811c_9dc5_u32, |digest, byte| {
            (digest ^ u32::from(byte)).wrapping_mul(0x0100_0193)
        });
        format!("{number}_{digest:08x}")
    }
}

/// A tracking number, and what the platform's own printing program needs for the label.
///
/// Taking it does not ship the order: print it, and then ship its [`shipment`](Self::shipment).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Waybill {
    /// The order's id.
    pub order_id: String,
    /// What the parcel holds.
    pub lines: Vec<Units>,
    /// The carrier that takes it.
    pub carrier: Carrier,
    /// The number to ship under.
    pub tracking_number: String,
    /// The URL of the label's template.
    pub template: String,
    /// The label's content. Pass it to the printing program untouched.
    pub print_data: Masked,
    /// The signature of `print_data`, on Douyin and Kuaishou.
    pub signature: Option<Masked>,
    /// The key of `print_data`, on Kuaishou.
    pub key: Option<Masked>,
    /// The version of `print_data`, on Kuaishou.
    pub version: Option<String>,
}

impl Waybill {
    /// The waybill that a [`Marketplace`] got for a label. `Shop` fills in the order and its lines.
    ///
    /// Without a number or a label the outcome is unknown, since the platform has granted the request.
    pub fn new(
        label: &Label<'_>,
        tracking_number: Option<&str>,
        print_data: Option<Masked>,
    ) -> Result<Self, Error> {
        let number = tracking_number.map(str::trim).filter(|it| !it.is_empty());
        let number = needed("the waybill's number", number).map_err(Error::with_outcome_unknown)?;
        let print_data = print_data.filter(|data| !data.expose().trim().is_empty());
        let print_data = needed(&format!("the label of the waybill {number:?}"), print_data)
            .map_err(Error::with_outcome_unknown)?;
        Ok(Self {
            order_id: String::new(),
            lines: Vec::new(),
            carrier: Carrier::code(label.carrier),
            tracking_number: number.to_owned(),
            template: label.template.to_owned(),
            print_data,
            signature: None,
            key: None,
            version: None,
        })
    }

    /// The shipment of exactly this parcel.
    pub fn shipment(&self) -> Shipment {
        let whole = Shipment::new(&self.order_id, self.carrier.clone(), &self.tracking_number);
        let lines = self.lines.iter();
        lines.fold(whole, |shipment, units| {
            shipment.line(&units.line, units.quantity.unwrap_or_default())
        })
    }
}

/// The shop's accounts, by the carrier's code.
pub(super) type Accounts = Mutex<HashMap<String, Arc<Account>>>;

impl<P: Marketplace> Served<P> {
    pub(super) async fn label(&self, request: WaybillRequest) -> Result<Waybill, ShipError> {
        Self::require(Ability::Waybill)?;
        let carrier = &request.contents.carrier;
        let code = carrier
            .among(P::WAYBILL_CARRIERS)
            .ok_or_else(|| no_code(P::NAME, carrier))?;
        if request.sender.name.trim().is_empty() || request.sender.mobile.expose().trim().is_empty()
        {
            return Err(invalid("the sender needs a name and a mobile number").into());
        }
        let taken = self.take(&request, code).await;
        // The seller may have changed the account, or may be about to.
        if let Err(ShipError::Failed(error)) = &taken
            && matches!(
                error.kind(),
                ErrorKind::Rejected | ErrorKind::InvalidRequest
            )
        {
            self.accounts.lock().await.remove(code);
        }
        taken
    }

    async fn take(&self, request: &WaybillRequest, code: &str) -> Result<Waybill, ShipError> {
        let contents = &request.contents;
        let _lock = self.order_locks.take(&contents.order_id).await;
        let ((row, order), account) =
            try_join(self.read_to_write(&contents.order_id), self.account(code)).await?;
        let packed = pack(&order, contents, P::SPLIT)?;
        let origin = request.sender.choose(&account.origins, &contents.carrier)?;
        let template = request.template.as_ref().or(account.templates.first());
        let label = Label {
            carrier: code,
            parcel_id: request.parcel_id(order.parcels.len()),
            sender: &request.sender,
            origin,
            template: needed("a template for the carrier", template)?,
            seller_id: account.seller_id,
            product_code: request.product_code.as_deref(),
            client_code: request.client_code.as_deref(),
        };

        let mut waybill = P::waybill(&self.client, &row, &packed, &label).await?;
        if waybill.carrier == Carrier::code(code) {
            waybill.carrier = contents.carrier.clone();
        }
        waybill.order_id.clone_from(&contents.order_id);
        let lines = packed.lines.iter();
        waybill.lines = lines
            .map(|&(line, quantity)| Units::new(&line.id, quantity))
            .collect();
        Ok(waybill)
    }

    async fn account(&self, code: &str) -> Result<Arc<Account>, Error> {
        let mut accounts = self.accounts.lock().await;
        if let Some(account) = accounts.get(code) {
            return Ok(Arc::clone(account));
        }
        let account = Arc::new(
            P::waybill_account(&self.client, code)
                .await
                .map_err(Error::with_outcome_known)?,
        );
        accounts.insert(code.to_owned(), Arc::clone(&account));
        Ok(account)
    }
}
