//! What the commands ask of a platform.

mod app;
mod credentials;
mod flag;
mod listing;
mod marketplace;

use anyhow::Result;
use kaifang::{oauth::Grant, platform::Declaration};

pub use self::{
    app::App,
    credentials::{Credentials, Token, Variable},
    flag::{Flag, ForCall, ForLogin, ForOrders, Given, Scope, Takes},
    listing::{Listing, Plan, Reading, Start},
    marketplace::{Marketplace, Shops},
};
use super::signing::Signing;
use crate::{
    exit,
    generator::{Catalogue, Envelope},
};

/// How `login --shop` comes by a token that needs no consent.
pub enum Adoption {
    /// This app has the gateway issue it.
    Issued(App),
    /// The user has it already.
    Given(App, Grant),
}

/// How `login --shop` is refused where the platform chooses the id.
pub const SHOP_IS_GIVEN: &str = "leave out --shop: the platform gives the shop its id";

/// One platform, as the commands see it. What has a default may be left out.
pub trait Profile: Sync {
    /// Its names, how it signs, and the keys that its requests take.
    fn declaration(&self) -> &'static Declaration;

    /// The `PLATFORM` argument.
    fn name(&self) -> &'static str {
        self.declaration().name
    }

    /// Its full name, for the help texts.
    fn title(&self) -> &'static str;

    /// Command lines for the help texts, without the leading `kaifang`.
    fn examples(&self) -> &'static [&'static str];

    /// Its environment variables.
    fn credentials(&self) -> &'static Credentials;

    /// The flags that it takes beyond those that its declaration implies.
    fn own_flags(&self) -> &'static [Flag] {
        &[]
    }

    /// The app that the environment and the flags describe.
    fn app(&self, given: &Given) -> Result<App>;

    /// How its gateway checks a signature.
    fn signing(&self) -> Signing {
        Signing::of(self.declaration())
    }

    /// What on the command line would mend a failed call.
    fn advice(&self, _failure: &kaifang::Error) -> Option<&'static str> {
        None
    }

    /// What to do in place of asking for consent, where there is no OAuth.
    fn without_consent(&self) -> Option<&'static str> {
        None
    }

    /// Names what is missing from the environment for a consent URL.
    fn check_consent(&self) -> Result<()> {
        Ok(())
    }

    /// The permission groups to ask a seller for.
    fn scopes(&self, _given: &Given) -> Vec<String> {
        Vec::new()
    }

    /// `login --shop`: stores a token that needs no consent.
    fn adoption(&self) -> Result<Adoption> {
        Err(exit::usage(SHOP_IS_GIVEN))
    }

    /// Joins it to `orders all`, `refunds all`, `ship`, `stock` and `doctor`.
    fn marketplace(&self) -> Option<Marketplace> {
        None
    }

    /// For `doctor`, where it is no marketplace: a method that only reads, even with no parameters.
    fn harmless_read(&self) -> Option<&'static str> {
        None
    }

    /// How its orders are read, in its own columns.
    fn orders(&self) -> Option<Listing> {
        None
    }

    /// How its refunds are read, in its own columns.
    fn refunds(&self) -> Option<Listing> {
        None
    }

    /// How `generate` knows and opens a saved reply.
    fn envelope(&self) -> Option<&'static Envelope> {
        None
    }

    /// How `generate` reads its methods' descriptions.
    fn catalogue(&self) -> Option<&'static Catalogue> {
        None
    }

    /// A command line to suggest when the sandbox starts, without the leading `kaifang`.
    fn first_try(&self) -> Option<String> {
        None
    }
}
