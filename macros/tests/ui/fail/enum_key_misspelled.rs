use kaifang::open_enum;

#[open_enum]
enum Status {
    #[open_enum(valeu = 1)]
    Paid,
}

// Uses of the enum add no errors of their own.
#[derive(serde::Serialize, serde::Deserialize)]
struct Order {
    status: Status,
}

fn code(order: &Order) -> i64 {
    match Status::from(order.status.as_i64()) {
        Status::Paid => 1,
        Status::Unknown(code) => code,
    }
}

fn main() {}
