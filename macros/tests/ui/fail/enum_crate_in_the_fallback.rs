// From here on, `kaifang` is not the runtime.
extern crate core as kaifang;
extern crate kaifang as renamed;

mod sdk {
    pub(crate) use ::renamed as runtime;
}

#[renamed::open_enum(rename_al = "lowercase", crate = sdk::runtime)]
enum Status {
    Paid,
}

fn main() {}
