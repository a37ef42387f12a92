use kaifang::{Client, Error, Top, open_api};

#[derive(serde::Deserialize)]
struct Reply {
    title: String,
}

#[open_api(platform = "top", method = "taobao.item.get", response = Reply)]
struct ItemGet {
    num_iid: u64,
    #[open_api(maxlen = 60)]
    nick: Option<String>,
}

// Uses of the request add no errors of their own.
async fn title(client: &Client<Top>) -> Result<String, Error> {
    let request = ItemGet::new(1).nick("shop");
    client.call(&request).await?;
    Ok(request.call(client).await?.title)
}

fn main() {}
