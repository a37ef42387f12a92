use kaifang::open_enum;

#[open_enum]
enum Status<T> {
    Paid,
    Other(T),
}

fn main() {}
