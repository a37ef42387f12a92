//! `kaifang sandbox`: the gateways on loopback.

use anyhow::Result;
use clap::Args;

use crate::{
    output,
    platforms::{BASE_URL_VARIABLE, Platform},
};

const AFTER_HELP: &str = "\
Examples:
  kaifang sandbox --port 8400
  kaifang sandbox > sandbox.env &    # then: source sandbox.env

It runs until it is stopped, and forgets every change when it does.";

#[derive(Debug, Args)]
#[command(after_help = AFTER_HELP)]
pub struct Sandbox {
    /// The loopback port to listen on [default: any free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

impl Sandbox {
    pub async fn run(self) -> Result<()> {
        let sandbox = kaifang_sandbox::Sandbox::builder()
            .port(self.port.unwrap_or_default())
            // Nobody can read the record of requests from here.
            .keep_received(0)
            .start()
            .await?;

        let mut exports = Vec::new();
        let variables = Platform::all().flat_map(|platform| platform.credentials().variables());
        let variables = variables.map(|variable| (variable.name, variable.in_sandbox));
        for (name, value) in variables.chain([(BASE_URL_VARIABLE, sandbox.url())]) {
            let export = format!("export {name}={value}");
            // Two gateways can share an app.
            if !exports.contains(&export) {
                exports.push(export);
            }
        }
        output::print(exports.join("\n"))?;
        let tries: Vec<_> = Platform::all()
            .filter_map(|platform| platform.first_try())
            .collect();
        output::note(format!(
            "listening on {} until Ctrl-C. In another shell, paste the export lines and try\n  \
             kaifang {}",
            sandbox.url(),
            tries.join("\n  kaifang "),
        ));
        std::future::pending().await
    }
}
