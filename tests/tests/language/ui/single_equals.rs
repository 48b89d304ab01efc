use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        fix: x = 1;
    };
}
