use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        let rate = 1 / 2;
        minimize x + rate;
    };
}
