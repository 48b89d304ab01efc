use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        minimize x >= 0;
    };
}
