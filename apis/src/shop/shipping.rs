//! Shipping a parcel: read, judge, send, and read again if that did not plainly work.

use kaifang::{Error, ErrorKind};

use super::carrier::is_part_of_a_code;
use super::packing::{is_shipped, pack};
use super::served::Served;
use super::{Ability, Carrier, Marketplace, ShipError, Shipment, Shipped, invalid};

impl<P: Marketplace> Served<P> {
    pub(super) async fn send(&self, shipment: Shipment) -> Result<Shipped, ShipError> {
        let (contents, number) = (&shipment.contents, &*shipment.tracking_number);
        Self::require(Ability::Ship)?;
        if number.is_empty() || !number.chars().all(is_part_of_a_code) {
            let rule = "a tracking number has only ASCII letters, digits and hyphens";
            return Err(invalid(format!("{rule}, and this is {number:?}")).into());
        }

        let _lock = self.order_locks.take(&contents.order_id).await;
        let (row, order) = self.read_to_write(&contents.order_id).await?;
        if is_shipped(&order, contents, number)? {
            return Ok(Shipped::Already);
        }
        let packed = pack(&order, contents, P::SPLIT)?;
        let carrier = self.carrier_code(&contents.carrier).await?;
        let Err(error) = P::ship(&self.client, &row, &packed, carrier, number).await else {
            return Ok(Shipped::Now);
        };

        // A refusal can mean that the order changed since it was read.
        let is_lost = error.outcome_unknown();
        if (is_lost || error.kind() == ErrorKind::Rejected)
            && let Ok((_, order)) = self.read_to_write(&contents.order_id).await
        {
            if !is_lost {
                if is_shipped(&order, contents, number)? {
                    return Ok(Shipped::Already);
                }
                pack(&order, contents, P::SPLIT)?;
            } else if order.parcels.iter().any(|parcel| parcel.is(number)) {
                return Ok(Shipped::Now);
            }
        }
        Err(error.into())
    }

    async fn carrier_code<'a>(&'a self, carrier: &'a Carrier) -> Result<&'a str, Error> {
        if let Some(code) = carrier.among(P::CARRIERS) {
            return Ok(code);
        }
        let listed = self.carriers.get_or_try_init(|| P::carriers(&self.client));
        let mut listed = listed.await.map_err(Error::with_outcome_known)?.iter();
        let found = listed.find(|(name, _)| Carrier::named(name).as_ref() == Some(carrier));
        found
            .map(|(_, code)| code.as_str())
            .ok_or_else(|| no_code(P::NAME, carrier))
    }
}

pub(super) fn no_code(platform: &str, carrier: &Carrier) -> Error {
    let name = carrier.name();
    let message =
        format!("no code for {name} is known on {platform}; give the platform's own code");
    Error::new(ErrorKind::Unsupported, message)
}
