//! Bringing all of an app's stored tokens under its key.

use crate::{Client, Error, Platform};

impl<P: Platform> Client<P> {
    /// Encrypts all of the app's stored tokens under the [`store_key`](crate::ClientBuilder::store_key),
    /// and says how many were in the clear or under an old key.
    ///
    /// Other workers can go on meanwhile, if they have that key. If any record cannot be opened, none is changed.
    pub async fn encrypt_store(&self) -> Result<usize, Error> {
        self.app.shops.records.encrypt_all().await
    }
}
