use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        var y;
        minimize abs(x, y);
    };
}
