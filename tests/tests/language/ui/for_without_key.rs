use lp_model::lp;

fn main() {
    let _ = lp! {
        var x[for i in 0..3];
    };
}
