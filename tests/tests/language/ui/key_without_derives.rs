use lp_model::lp;

struct Plant;

fn main() {
    let _ = lp! {
        var make[p in &[Plant]] >= 0;
    };
}
