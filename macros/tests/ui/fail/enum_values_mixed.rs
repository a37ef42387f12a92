use kaifang::open_enum;

#[open_enum]
enum Status {
    Paid = 1,
    #[open_enum(value = "SHIPPED")]
    Shipped,
}

fn main() {}
