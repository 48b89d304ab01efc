use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        var y;
        minimize max(x, min(y, 1));
    };
}
