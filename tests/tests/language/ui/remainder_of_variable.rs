use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        x % 2 == 0;
    };
}
