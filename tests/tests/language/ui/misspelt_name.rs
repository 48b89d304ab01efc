use lp_model::lp;

fn main() {
    let _ = lp! {
        var stock >= 0;
        minimize 2 * stok;
    };
}
