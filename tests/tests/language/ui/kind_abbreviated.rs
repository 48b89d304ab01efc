use lp_model::lp;

fn main() {
    let _ = lp! {
        var x >= 0, Int;
        minimize x;
    };
}
