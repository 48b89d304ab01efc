use lp_model::lp;

fn main() {
    let (mut model, old) = lp! { var x; var y; var z[i in 0..3]; }.unwrap();
    let _ = lp! {
        in &mut model;
        var w <= old.x;
    };
}
