use lp_model::lp;

fn main() {
    let (mut model, old) = lp! { var x; }.unwrap();
    let _ = lp! {
        in &mut model;
        maximize abs(old.x);
    };
}
