use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        var y;
        maximize 3 * x + 2 * abs(x - y);
    };
}
