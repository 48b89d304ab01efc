use lp_model::lp;

fn main() {
    let _ = lp! {
        var x, integer >= 0;
        minimize x;
    };
}
