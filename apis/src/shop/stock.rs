//! Setting stock by the seller's own SKU code.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt;
use std::time::Duration;

use futures_util::future::try_join_all;
use kaifang::{Client, Error, ErrorKind};
use serde::{Deserialize, Serialize};
use tokio::sync::Mutex;
use tokio::time::Instant;

use super::marketplace::{needed, number};
use super::served::Served;
use super::{Ability, Marketplace, invalid};

/// How long a scan of the shop is used for codes that it found.
const INDEX_LIFE: Duration = Duration::from_secs(15 * 60);
/// How often at most a code that is not found causes another scan.
const RESCAN_PAUSE: Duration = Duration::from_secs(60);

/// A SKU that has the code given to [`Shop::set_stock`](super::Shop::set_stock).
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Sku {
    /// The seller's own code for it (商家编码).
    pub code: String,
    /// The platform's id of its product.
    pub product_id: Option<String>,
    /// The platform's id of the SKU. A product without variants can have none.
    pub id: Option<String>,
    /// Its stock as it was read, before the change.
    pub previous: Option<i64>,
    /// The warehouses that hold it, where its stock is kept by warehouse (区域库存).
    pub warehouses: Vec<String>,
}

impl Sku {
    /// A SKU with these ids. One without a code is never found.
    pub fn new(
        code: Option<&str>,
        product_id: Option<String>,
        id: Option<String>,
        stock: Option<i64>,
    ) -> Self {
        Self {
            code: code.unwrap_or_default().trim().to_owned(),
            product_id,
            id,
            previous: stock,
            warehouses: Vec::new(),
        }
    }

    /// Its product's id, on a platform that takes it as a number.
    pub fn product_number(&self) -> Result<u64, Error> {
        number(
            "a product's id",
            needed("a product's id", self.product_id.as_deref())?,
        )
    }

    /// Its id, on a platform that takes it as a number.
    pub fn number(&self) -> Result<u64, Error> {
        number("a SKU's id", needed("a SKU's id", self.id.as_deref())?)
    }
}

/// Stock that was not set on every SKU with the code. `?` turns it into a [`kaifang::Error`].
#[derive(Debug, Clone)]
pub struct StockError {
    error: Error,
    updated: Vec<Sku>,
    failed: Vec<(Sku, Error)>,
}

impl StockError {
    /// Why no SKU was found, or else the error of a SKU that failed: one whose outcome is unknown,
    /// if there is one.
    pub fn error(&self) -> &Error {
        &self.error
    }

    /// The SKUs whose stock was set all the same.
    pub fn updated(&self) -> &[Sku] {
        &self.updated
    }

    /// The SKUs that were found and failed, each with its error.
    pub fn failed(&self) -> &[(Sku, Error)] {
        &self.failed
    }
}

impl fmt::Display for StockError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (failed, found) = (self.failed.len(), self.failed.len() + self.updated.len());
        if found > 1 {
            write!(f, "{failed} of the {found} SKUs with the code failed: ")?;
        }
        self.error.fmt(f)
    }
}

impl std::error::Error for StockError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.error.source()
    }
}

impl From<Error> for StockError {
    fn from(error: Error) -> Self {
        Self {
            error,
            updated: Vec::new(),
            failed: Vec::new(),
        }
    }
}

impl From<StockError> for Error {
    fn from(error: StockError) -> Self {
        error.error
    }
}

impl<P: Marketplace> Served<P> {
    pub(super) async fn restock(&self, code: &str, quantity: u32) -> Result<Vec<Sku>, StockError> {
        Self::require(Ability::Stock)?;
        if code.is_empty() {
            return Err(invalid("the SKU code is blank").into());
        }
        let _lock = self.code_locks.take(code).await;
        let (mut updated, mut failed) = (Vec::new(), Vec::new());
        let mut skus = self.find(code).await.map_err(Error::with_outcome_known)?;
        // A SKU that is listed twice must not get a difference twice.
        let mut seen = HashSet::new();
        skus.retain(|sku| seen.insert((sku.product_id.clone(), sku.id.clone())));
        for sku in skus {
            match P::set_stock(&self.client, &sku, quantity).await {
                Ok(()) => updated.push(sku),
                Err(error) if error.outcome_unknown() && self.has(&sku, quantity).await => {
                    updated.push(sku);
                }
                Err(error) => failed.push((sku, error)),
            }
        }
        let errors = failed.iter().map(|(_, error)| error);
        match errors.min_by_key(|error| !error.outcome_unknown()).cloned() {
            Some(error) => Err(StockError {
                error,
                updated,
                failed,
            }),
            None if updated.is_empty() => {
                Err(invalid(format!("no SKU of the shop has the code {code:?}")).into())
            }
            None => Ok(updated),
        }
    }

    /// Whether the SKU is seen to have this stock now.
    async fn has(&self, sku: &Sku, quantity: u32) -> bool {
        let is_set = |now: &Sku| {
            (&now.product_id, &now.id) == (&sku.product_id, &sku.id)
                && now.previous == Some(quantity.into())
        };
        self.find(&sku.code)
            .await
            .is_ok_and(|skus| skus.iter().any(is_set))
    }

    /// The SKUs with this code, as they are now.
    async fn find(&self, code: &str) -> Result<Vec<Sku>, Error> {
        let with_code = |skus: Vec<Sku>| skus.into_iter().filter(|sku| sku.code == code);
        if P::LOOKS_UP_CODES {
            return Ok(with_code(P::skus_with_code(&self.client, code).await?).collect());
        }
        // The index only says where to look, since a code can move and stock changes.
        let (asked, mut missed) = (Instant::now(), false);
        loop {
            let products = self
                .index
                .products(&self.client, code, asked, missed)
                .await?;
            let reads = products
                .iter()
                .map(|id| P::skus_of_product(&self.client, id));
            let found = try_join_all(reads)
                .await
                .map(|all| all.into_iter().flat_map(with_code).collect::<Vec<_>>());
            match found {
                // A product that has been deleted since the scan is refused.
                Err(error) if missed || error.kind() != ErrorKind::Rejected => return Err(error),
                Ok(skus) if missed || (!skus.is_empty() && skus.len() >= products.len()) => {
                    return Ok(skus);
                }
                _ => missed = true,
            }
        }
    }
}

/// The products that have each code, on a platform that cannot look one up.
#[derive(Default)]
pub(super) struct Index(Mutex<Kept>);

#[derive(Default)]
struct Kept {
    scan: Option<Scan>,
    /// Why the last scan failed, and until when that stands in for another.
    failure: Option<(Error, Instant)>,
}

struct Scan {
    products: HashMap<String, BTreeSet<String>>,
    ended: Instant,
    was_for_a_miss: bool,
}

impl Index {
    /// Scans the shop if it has to. Callers that arrive meanwhile wait for that one scan.
    async fn products<P: Marketplace>(
        &self,
        client: &Client<P>,
        code: &str,
        asked: Instant,
        missed: bool,
    ) -> Result<BTreeSet<String>, Error> {
        let mut kept = self.0.lock().await;
        let serves = |scan: &Scan| {
            let age = scan.ended.elapsed();
            let is_recent = scan.ended >= asked || (scan.was_for_a_miss && age < RESCAN_PAUSE);
            age < INDEX_LIFE && (!missed || is_recent)
        };
        let Kept { scan, failure } = &mut *kept;
        let scan = match (scan, &*failure) {
            (Some(scan), _) if serves(scan) => scan,
            (_, Some((error, until))) if asked < *until => return Err(error.clone()),
            (stale, _) => {
                let began = Instant::now();
                // The longer a failing scan takes, the less often it is worth trying.
                let skus = P::all_skus(client).await.inspect_err(|error| {
                    let pause = RESCAN_PAUSE.min(began.elapsed() * 10);
                    *failure = Some((error.clone(), Instant::now() + pause));
                })?;
                let mut products = HashMap::<_, BTreeSet<_>>::new();
                for sku in skus {
                    products.entry(sku.code).or_default().extend(sku.product_id);
                }
                stale.insert(Scan {
                    products,
                    ended: Instant::now(),
                    was_for_a_miss: missed,
                })
            }
        };
        Ok(scan.products.get(code).cloned().unwrap_or_default())
    }
}
