use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        let penalty = 2 * abs(x);
        minimize x - penalty;
    };
}
