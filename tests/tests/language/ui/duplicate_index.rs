use lp_model::lp;

fn main() {
    let _ = lp! {
        var x[i in 0..2, i in 0..3];
    };
}
