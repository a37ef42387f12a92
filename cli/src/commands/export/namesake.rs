//! Tells whether a bare token is a stored shop's, so that the shop is written once.
//!
//! A token does not say whose it is, but only one shop can read an order. Whichever of the two has
//! rows in the export goes on writing. If neither has, the stored shop does.

use std::fmt;

use anyhow::{Context, Result};
use kaifang::ErrorKind;

use crate::platforms::Member;

/// A shop that another, which has written nothing yet, may turn out to be.
pub enum Namesake {
    /// It has this order in the export. Its own token is not needed, and may be gone.
    Written { order: String },
    /// A stored shop that has no rows there yet.
    Stored(Box<Member>),
}

impl Namesake {
    /// `own_order` is one of `member`'s. It fails if the gateway does not say.
    pub async fn is(&self, member: &Member, own_order: Option<&str>) -> Result<bool> {
        let read = match (self, own_order) {
            (Self::Written { order }, _) => member.shop.order(order).await,
            (Self::Stored(stored), Some(order)) => stored.shop.order(order).await,
            (Self::Stored(_), None) => return Ok(false),
        };
        let Err(error) = read else { return Ok(true) };
        match (error.kind(), self) {
            // A stored shop with a dead token writes nothing now, and asks for itself once it can.
            (ErrorKind::Token, Self::Stored(_))
            | (ErrorKind::Rejected | ErrorKind::Permission | ErrorKind::InvalidRequest, _) => {
                Ok(false)
            }
            _ => Err(error).with_context(|| format!("cannot tell whether it is {self}")),
        }
    }
}

impl fmt::Display for Namesake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Written { order } => write!(f, "the shop whose order {order} is in the export"),
            Self::Stored(member) => write!(f, "{member}"),
        }
    }
}
