#![deny(deprecated)]

use lp_model::lp;

fn main() {
    let (total, n) = (10_i32, 4_i32);
    let _ = lp! {
        var x;
        x <= if n > 0 { total / n } else { x };
    };
}
