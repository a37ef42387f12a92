//! `kaifang explain`: why a gateway said "Invalid signature".
//!
//! The request is taken apart (`sent`) and signed by its platform's rules (`recipe`). If that is
//! not the signature that was sent, the rules are bent until it is (`mistake`). The rules are
//! the platform's declaration, but the runtime's engine has no way to follow them wrongly.

mod mistake;

use anyhow::{Result, bail};
use clap::Args;
use kaifang::{Timestamp, platform::declared::Slot};
use serde::Serialize;

use crate::{
    exit,
    input::When,
    output,
    platforms::{
        Platform, help,
        signing::{Finding, Mask, Recipe, Sent, clock, rules, spelling},
    },
};

const REMARKS: &[&str] = &[
    "The secret comes from KAIFANG_<PLATFORM>_SECRET. Nothing is sent anywhere.",
    "Exit status: 0 the signature is right, 1 it is wrong, 2 wrong usage.",
];

#[derive(Debug, Args)]
#[command(after_help = help::closing(help::examples("explain"), REMARKS))]
pub struct Explain {
    /// The platform that the request was sent to
    #[arg(ignore_case = true)]
    platform: Platform,
    /// The URL exactly as it was sent, with its query
    url: String,
    /// The body exactly as it was sent: a form, JSON or multipart
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    body: Option<String>,
    /// When it was sent, to judge its timestamp by [default: now]
    #[arg(long, value_name = "TIME")]
    sent_at: Option<When>,
}

#[derive(Debug, Serialize)]
struct Report {
    valid: bool,
    signed_text: String,
    algorithm: String,
    right_signature: String,
    sent_signature: Option<String>,
    /// Why the signature is wrong.
    mistakes: Vec<Finding>,
    /// What else the gateway may object to.
    warnings: Vec<Finding>,
}

impl Explain {
    pub fn run(self) -> Result<()> {
        if self.platform.declaration().signing.is_none() {
            return Err(exit::usage(format!("{} signs nothing", self.platform)));
        }
        let secret = self.platform.credentials().secret.required()?;
        let body = self.body.unwrap_or_default();
        let sent = Sent::parse(self.platform.signing(), &self.url, body.as_bytes())
            .map_err(exit::usage)?;
        sent.check_is_as_sent().map_err(exit::usage)?;
        let is_right =
            |sent: &Sent| sent.signature() == Some(&Recipe::right(sent, &secret).signature());
        let sent = Some(sent.respelled()).filter(is_right).unwrap_or(sent);
        let mask = Mask::new(&sent, &secret);
        let recipe = Recipe::right(&sent, &secret);
        let right_signature = recipe.signature();

        let mut report = Report {
            valid: sent.signature() == Some(&right_signature),
            signed_text: mask.signed_text(),
            algorithm: format!(
                "{}, in {}",
                rules::described(recipe.algorithm),
                spelling::described(recipe.spelling)
            ),
            right_signature,
            sent_signature: sent.signature().map(|text| mask.text(text)),
            mistakes: Vec::new(),
            warnings: sent.oddities(),
        };
        if !report.valid {
            report.mistakes = mistake::find(self.platform, &sent, &recipe);
        }
        report.warnings.extend(clock::check(
            &sent.signing.times(),
            sent.system(Slot::Time),
            self.sent_at.unwrap_or(When::Ago(0)).at(Timestamp::now())?,
        ));
        for finding in report.mistakes.iter_mut().chain(&mut report.warnings) {
            finding.explanation = mask.text(&finding.explanation);
        }

        // The verdict is the exit status, even for a reader that has gone.
        let printed = output::json(&report);
        if !report.valid {
            let reasons: Vec<_> = report.mistakes.iter().map(|m| &*m.explanation).collect();
            bail!("the signature is wrong: {}", reasons.join("; also, "));
        }
        output::note("the signature is right");
        printed
    }
}
