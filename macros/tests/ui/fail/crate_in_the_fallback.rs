// From here on, `kaifang` is not the runtime.
extern crate core as kaifang;
extern crate kaifang as renamed;

mod sdk {
    pub(crate) use ::renamed as runtime;
}

#[renamed::open_api(platform = "top", methd = "taobao.item.get", crate = sdk::runtime)]
struct Get<T> {
    ids: Vec<u64>,
    more: T,
}

fn main() {
    let _ = Get::new([1], 2);
}
