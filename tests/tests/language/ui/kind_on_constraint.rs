use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        cap: 2 * x <= 5, integer;
    };
}
