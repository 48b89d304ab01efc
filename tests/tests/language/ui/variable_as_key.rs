use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        var y[x for _ in 0..3];
    };
}
