use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        var y;
        4 >= x - -min(x, y) / 2;
    };
}
