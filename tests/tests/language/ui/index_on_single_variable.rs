use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        x[0] <= 1;
    };
}
