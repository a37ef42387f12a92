use kaifang::open_enum;

#[open_enum]
enum Status {
    #[open_enum(value = 1)]
    Paid = 1,
}

fn main() {}
