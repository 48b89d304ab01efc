use lp_model::lp;

fn main() {
    let rates = [0.5_f64];
    let _ = lp! {
        var x[rate for rate in rates];
        minimize sum(x);
    };
}
