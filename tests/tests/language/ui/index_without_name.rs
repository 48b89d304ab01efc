use lp_model::lp;

fn main() {
    let _ = lp! {
        var x[0..3] >= 0;
        minimize x[0];
    };
}
