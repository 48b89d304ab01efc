use lp_model::lp;

fn main() {
    let _ = lp! {
        var x[i in 0..2, j in 0..2];
        minimize f64::sqrt(x[0, 1]);
    };
}
