use kaifang::open_api;

#[derive(serde::Serialize)]
struct Wire(u64);

impl From<Get> for Wire {
    fn from(get: Get) -> Self {
        Self(get.num_iid)
    }
}

#[open_api(platform = "top", method = "taobao.item.get")]
#[derive(Clone, serde::Serialize)]
#[serde(into = "Wire")]
struct Get {
    num_iid: u64,
}

fn main() {}
