use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        var y;
        minimize (x if y > 0 else 1);
    };
}
