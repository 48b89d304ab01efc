use lp_model::lp;

fn main() {
    let supply = 5;
    let _ = lp! {
        var x;
        enough: 2 * supply >= 3;
    };
}
