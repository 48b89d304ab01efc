use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        var y;
        (2 * x + 1) * (3 - y) <= 4;
    };
}
