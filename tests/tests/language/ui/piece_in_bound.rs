use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        var y <= abs(x);
    };
}
