//! An app of whichever platform, so that the commands are compiled once.

use kaifang::{
    Auth, Error, Platform,
    oauth::OAuth,
    platform::{Attempt, Declared, Encoding, HttpRequest, Payload, Reply, Secret},
};

use super::flag::{Flag, Given};

pub struct App(Box<dyn Platform>);

impl App {
    pub fn new(app: impl Platform) -> Self {
        Self(Box::new(app))
    }

    /// The app, signing as `--sign-method` says.
    pub fn signing_as<P: Declared>(app: P, given: &Given) -> Self {
        let flag = P::DECLARATION
            .signing
            .as_ref()
            .map(|it| Flag::sign_method(it.methods));
        let chosen = flag.and_then(|flag| {
            let word = given.get(&flag)?;
            flag.words().position(|known| known.get_name() == word)
        });
        Self::new(app.with_sign_method(chosen.unwrap_or(0)))
    }
}

// A method that was left to its default would hide the platform's own.
#[deny(clippy::missing_trait_methods)]
impl Platform for App {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn gateway(&self) -> &str {
        self.0.gateway()
    }

    fn app_key(&self) -> &str {
        self.0.app_key()
    }

    fn secrets(&self) -> Vec<&Secret> {
        self.0.secrets()
    }

    fn encoding(&self) -> Encoding {
        self.0.encoding()
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        self.0.sign(attempt)
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        self.0.open(reply)
    }

    fn auth(&self) -> Auth {
        self.0.auth()
    }

    fn flags(&self) -> &[&str] {
        self.0.flags()
    }

    fn daily_budget(&self) -> Option<u32> {
        self.0.daily_budget()
    }

    fn oauth(&self) -> Option<&dyn OAuth> {
        self.0.oauth()
    }
}
