#![deny(deprecated)]

use lp_model::lp;

fn main() {
    let (total, n) = (10_i32, 4_i32);
    let _ = lp! {
        var x <= (total / n) as f64;
    };
}
