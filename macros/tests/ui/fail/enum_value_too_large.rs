use kaifang::open_enum;

#[open_enum]
enum Status {
    #[open_enum(value = 9223372036854775808)]
    Paid,
}

fn main() {}
