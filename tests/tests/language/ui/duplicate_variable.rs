use lp_model::lp;

fn main() {
    let _ = lp! {
        var x >= 0;
        var x[i in 0..2];
        minimize x[0];
    };
}
