use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        var y;
        x / (y + 1) <= 2;
    };
}
