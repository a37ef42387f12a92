use kaifang::{Client, Kuaishou, open_api};

#[open_api(platform = "top", method = "taobao.item.get")]
struct ItemGet {
    num_iid: u64,
}

async fn send(client: &Client<Kuaishou>) {
    let _ = ItemGet::new(1).call(client).await;
}

fn main() {}
