//! Clients that are ready to call the sandbox.

use kaifang::{Client, Kuaishou, Platform, Top, Ymatou, Zhangzhongyun};

use crate::Sandbox;
use crate::credentials::{
    KUAISHOU_APP_SECRET, KUAISHOU_KEY, KUAISHOU_SECRET, KUAISHOU_TOKEN, TOP_KEY, TOP_SECRET,
    TOP_TOKEN, YMATOU_KEY, YMATOU_SECRET, YMATOU_TOKEN, ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET,
};

/// Each call gives a new client with default settings, which shares no limits or tokens with
/// earlier ones. For other settings, build a client from the [`credentials`](crate::credentials)
/// and [`url`](Self::url).
///
/// # Panics
///
/// These panic on a machine where no HTTP client can be built at all.
impl Sandbox {
    /// A TOP client that holds the shop's session.
    pub fn top(&self) -> Client<Top> {
        self.client(Top::new(TOP_KEY, TOP_SECRET))
            .with_token(TOP_TOKEN)
    }

    /// A Kuaishou client that holds the shop's access token, and the app secret for OAuth.
    pub fn kuaishou(&self) -> Client<Kuaishou> {
        let platform = Kuaishou::new(KUAISHOU_KEY, KUAISHOU_SECRET).app_secret(KUAISHOU_APP_SECRET);
        self.client(platform).with_token(KUAISHOU_TOKEN)
    }

    /// A Zhangzhongyun client.
    pub fn zhangzhongyun(&self) -> Client<Zhangzhongyun> {
        self.client(Zhangzhongyun::new(ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET))
    }

    /// A Ymatou client that holds the shop's `auth_code`.
    pub fn ymatou(&self) -> Client<Ymatou> {
        self.client(Ymatou::new(YMATOU_KEY, YMATOU_SECRET))
            .with_token(YMATOU_TOKEN)
    }

    fn client<P: Platform>(&self, platform: P) -> Client<P> {
        let builder = Client::builder(platform).base_url(self.url());
        builder
            .build()
            .expect("the sandbox's own URL and credentials are valid")
    }
}
