//! `kaifang explain`: why a gateway said "Invalid signature".
//!
//! The request is taken apart (`sent`) and signed by its platform's rules (`recipe`). If that is
//! not the signature that was sent, the rules are bent until it is (`mistake`). This cannot use
//! the runtime's signers, which have no way to be wrong.

mod mistake;

use anyhow::{Result, bail};
use clap::Args;
use kaifang::Timestamp;
use serde::Serialize;

use crate::{
    exit,
    input::When,
    output,
    platforms::{
        Platform, help,
        signing::{Finding, Mask, Recipe, Sent, clock},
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
        let secret = self.platform.credentials().secret.required()?;
        let body = self.body.unwrap_or_default();
        let sent = Sent::parse(self.platform.signing(), &self.url, body.as_bytes())
            .map_err(exit::usage)?;
        sent.check_is_as_sent().map_err(exit::usage)?;
        let is_right = |sent: &Sent| {
            let recipe = Recipe::right(sent, &secret);
            sent.signature() == Some(&recipe.spelling.write(&recipe.digest()))
        };
        let sent = Some(sent.respelled()).filter(is_right).unwrap_or(sent);
        let mask = Mask::new(&sent, &secret);
        let recipe = Recipe::right(&sent, &secret);
        let right_signature = recipe.spelling.write(&recipe.digest());

        let mut report = Report {
            valid: sent.signature() == Some(&right_signature),
            signed_text: mask.signed_text(),
            algorithm: format!("{}, in {}", recipe.algorithm, recipe.spelling),
            right_signature,
            sent_signature: sent.signature().map(|text| mask.text(text)),
            mistakes: Vec::new(),
            warnings: sent.oddities(),
        };
        if !report.valid {
            report.mistakes = mistake::find(self.platform, &sent, &recipe);
        }
        report.warnings.extend(clock::check(
            sent.signing.clocks,
            sent.get("timestamp"),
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
