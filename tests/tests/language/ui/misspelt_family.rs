use lp_model::lp;

fn main() {
    let _ = lp! {
        var stock[t in 0..3] >= 0;
        minimize sum(stok[t] for t in 0..3);
    };
}
