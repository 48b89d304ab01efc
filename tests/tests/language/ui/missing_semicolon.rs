use lp_model::lp;

fn main() {
    let _ = lp! {
        var x >= 0
        var y >= 0;
        minimize x + y;
    };
}
