//! `kaifang sandbox`: the four gateways on loopback.

use anyhow::Result;
use clap::Args;
use kaifang_sandbox::{credentials, seed};

use crate::{
    gateway::BASE_URL_VARIABLE,
    output,
    platform::{
        Credential::{self, AppSecret, Key, Secret, Token},
        PlatformName::{self, Kuaishou, Top, Ymatou, Zhangzhongyun},
    },
};

const AFTER_HELP: &str = "\
Examples:
  kaifang sandbox --port 8400
  kaifang sandbox > sandbox.env &    # then: source sandbox.env

It runs until it is stopped, and forgets every change when it does.";

const CREDENTIALS: [(PlatformName, Credential, &str); 12] = [
    (Top, Key, credentials::TOP_KEY),
    (Top, Secret, credentials::TOP_SECRET),
    (Top, Token, credentials::TOP_TOKEN),
    (Kuaishou, Key, credentials::KUAISHOU_KEY),
    (Kuaishou, Secret, credentials::KUAISHOU_SECRET),
    (Kuaishou, AppSecret, credentials::KUAISHOU_APP_SECRET),
    (Kuaishou, Token, credentials::KUAISHOU_TOKEN),
    (Zhangzhongyun, Key, credentials::ZHANGZHONGYUN_KEY),
    (Zhangzhongyun, Secret, credentials::ZHANGZHONGYUN_SECRET),
    (Ymatou, Key, credentials::YMATOU_KEY),
    (Ymatou, Secret, credentials::YMATOU_SECRET),
    (Ymatou, Token, credentials::YMATOU_TOKEN),
];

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

        let variables = CREDENTIALS.map(|(platform, name, value)| (platform.variable(name), value));
        let variables = variables
            .into_iter()
            .chain([(BASE_URL_VARIABLE.to_owned(), sandbox.url())]);
        let exports: Vec<_> = variables
            .map(|(name, value)| format!("export {name}={value}"))
            .collect();
        output::print(exports.join("\n"))?;
        output::note(format!(
            "listening on {} until Ctrl-C. In another shell, paste the export lines and try\n  \
             kaifang call top taobao.item.seller.get fields=title,price,num num_iid={}\n  \
             kaifang login kuaishou --code {}",
            sandbox.url(),
            seed::ITEM,
            credentials::DEMO_CODE,
        ));
        std::future::pending().await
    }
}
