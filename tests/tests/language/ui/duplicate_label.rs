use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        cap: x <= 1;
        cap: x <= 2;
    };
}
