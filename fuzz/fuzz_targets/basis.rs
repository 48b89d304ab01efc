#![no_main]

use std::sync::LazyLock;

use lp_model::BasisStatus;

static MODEL: LazyLock<lp_model::Model> = LazyLock::new(lp_fuzz::model);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match lp_fuzz::reader().read_basis("input.bas", bytes, &MODEL) {
        Ok((basis, _)) => {
            let mut raised =
                MODEL.variables().filter(|&it| basis.status(it) == BasisStatus::AtUpper);
            assert!(raised.all(|var| MODEL.bounds(var).upper.is_finite()));
        }
        Err(error) => assert!(error.to_string().starts_with("input.bas")),
    }
});
