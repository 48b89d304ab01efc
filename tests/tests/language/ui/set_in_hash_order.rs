#![deny(deprecated)]

use lp_model::lp;

fn main() {
    let stock = std::collections::HashMap::from([("Oslo", 3), ("Rome", 4)]);
    let _ = lp! {
        var ship[town in stock.keys()] <= stock[town];
    };
}
