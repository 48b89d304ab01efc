use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        var y;
        y == max(x, 0);
    };
}
