#![no_main]

use std::sync::LazyLock;

static MODEL: LazyLock<lp_model::Model> = LazyLock::new(lp_fuzz::model);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut model = MODEL.clone();
    match lp_fuzz::reader().read_blocks("input.dec", bytes, &mut model) {
        Ok(_) => assert!(model.structure().blocks.is_some_and(|blocks| blocks.count() > 0)),
        Err(error) => assert!(error.to_string().starts_with("input.dec")),
    }
});
