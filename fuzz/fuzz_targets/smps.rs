#![no_main]

// An input is the core, the time and the stoch file, with `~` between them.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut files = bytes.splitn(3, |&byte| byte == b'~');
    let [core, time, stoch] = [(); 3].map(|()| files.next().unwrap_or_default());
    lp_fuzz::write_back("input", lp_fuzz::reader().read_smps("input", core, time, stoch));
});
