use lp_model::lp;

fn main() {
    let _ = lp! {
        var x > 0;
        var y;
        var z;
        minimize y * z;
        cap: x + y;
        floor: yy >= 1;
    };
}
