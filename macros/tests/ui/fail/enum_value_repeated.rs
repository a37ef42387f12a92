use kaifang::open_enum;

#[open_enum]
enum Status {
    Paid = 1,
    #[open_enum(alias = 1)]
    Shipped = 2,
}

fn main() {}
