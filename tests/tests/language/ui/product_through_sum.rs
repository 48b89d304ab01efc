use lp_model::lp;

fn main() {
    let _ = lp! {
        var x[i in 0..3];
        minimize sum(x[i] for i in 0..3) * x[0];
    };
}
