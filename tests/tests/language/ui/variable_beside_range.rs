use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        var y;
        0 <= x <= y;
    };
}
