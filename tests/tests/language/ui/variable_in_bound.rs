use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        var 0 <= y <= 2 * x;
        minimize y;
    };
}
