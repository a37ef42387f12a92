use kaifang::open_api;

type Picture = kaifang::File;

#[open_api(platform = "ymatou", method = "ymatou.sku.get")]
struct ItemGet {
    picture: Option<Picture>,
}

fn main() {}
