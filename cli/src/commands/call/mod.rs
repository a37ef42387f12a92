//! `kaifang call`: any method of any platform, by name.

mod dry_run;
mod params;

use std::io::{self, IsTerminal};

use anyhow::{Result, anyhow};
use clap::Args;
use kaifang::{Endpoint, ErrorKind, RawJson, Timestamp, Verb, platform::Document};

use self::params::ParamOptions;
use crate::{
    exit,
    input::Json,
    output,
    platforms::{
        Flags, GatewayOptions, Platform, help,
        profile::{Flag, ForCall, Given},
    },
};

#[derive(Debug, Args)]
#[command(after_help = help::closing(help::examples("call"), &[help::CREDENTIALS]))]
pub struct Call {
    /// The platform to call
    #[arg(ignore_case = true)]
    platform: Platform,
    /// The method's name, or its path on a platform that goes by paths
    method: String,
    #[command(flatten)]
    params: ParamOptions,
    /// Sending it twice does no harm, so it may be retried after any passing failure
    #[arg(long)]
    idempotent: bool,
    /// Show the request and the signed text, with secrets masked, and do not send it
    #[arg(long)]
    dry_run: bool,
    /// A flag such as `success: false` in the reply is the method's answer, and no failure
    #[arg(long)]
    flag_is_answer: bool,
    #[command(flatten)]
    flags: Flags<ForCall>,
    #[command(flatten)]
    gateway: GatewayOptions,
}

impl Call {
    pub async fn run(self) -> Result<()> {
        let given = self.flags.check(self.platform)?;
        let app = self.platform.app(&given)?;
        let params = self.params.gather()?;
        let mut client = self.gateway.for_shop(self.platform).await?.client(app)?;
        if self.dry_run && self.gateway.shops.is_empty() && client.shop_id().is_some() {
            // This client would ask the gateway for its own token, which is then masked anyway.
            client = client.with_token("not-fetched");
        }
        let request = params.add_to(client.untyped(self.endpoint(&given)))?;
        if self.dry_run {
            client.load_token().await?;
            let signed = request.sign(Timestamp::now());
            return dry_run::show(self.platform, &signed.map_err(|error| self.blame(error))?);
        }
        let payload: RawJson = request.call_as().await.map_err(|error| {
            // The other rows have taken effect. A reader that has gone must not hide the failure.
            if let Ok(Some(payload)) = error.payload() {
                _ = print(&payload);
            }
            self.blame(error)
        })?;
        if self.platform.takes(&Flag::WHOLE_REPLY) && payload.as_str() == "null" {
            output::note(
                "the call succeeded with no `data`; --whole-reply shows what is beside it",
            );
        }
        print(&payload)
    }

    /// Traces a failure to the command line, where that is its cause.
    fn blame(&self, error: kaifang::Error) -> anyhow::Error {
        match (error.kind(), self.platform.advice(&error)) {
            // With no code and no reply, it is the client that refused, before sending.
            (ErrorKind::InvalidRequest, _)
                if error.code().is_none() && error.raw_reply().is_none() =>
            {
                exit::usage(error)
            }
            (_, Some(advice)) => anyhow!("{error}; {advice}"),
            _ => self.gateway.blame_missing_token(self.platform, error),
        }
    }

    fn endpoint(&self, given: &Given) -> Endpoint {
        let mut endpoint = Endpoint::named(&self.method);
        if let Some(declared) = kaifang_apis::declared(self.platform.name(), &self.method) {
            endpoint = endpoint.like(declared);
        }
        if self.flag_is_answer {
            endpoint = endpoint.flag_is_answer();
        }
        if self.idempotent {
            endpoint = endpoint.idempotent();
        }
        if given.has(&Flag::WHOLE_REPLY) {
            endpoint = endpoint.whole_reply();
        }
        match given.get(&Flag::VERB) {
            Some("get") => endpoint.with_verb(Verb::Get),
            Some(_) => endpoint.with_verb(Verb::Post),
            None => endpoint,
        }
    }
}

/// Prints a payload indented for a person, and on one line for a program.
fn print(payload: &RawJson) -> Result<()> {
    if io::stdout().is_terminal()
        && let Ok(json) = Document::json(payload.as_str().as_bytes())
    {
        return output::json(&Json::new(json.root()));
    }
    output::print(payload)
}
