use lp_model::lp;

fn main() {
    let (_, plan) = lp! { var stock >= 0; }.unwrap();
    let _ = plan.stok;
}
