use kaifang::open_enum;

#[open_enum]
enum Status {
    Paid = 1,
    #[open_enum(value = 0)]
    Other(i64),
}

fn main() {}
