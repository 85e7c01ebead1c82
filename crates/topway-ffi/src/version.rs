const fn part(digits: &str) -> u32 {
    match u32::from_str_radix(digits, 10) {
        Ok(number) => number,
        Err(_) => panic!("cargo gives versions as digits"),
    }
}

/// The TOPWAY_VERSION of the library that is linked, which may be newer than this header's.
#[unsafe(no_mangle)]
pub extern "C" fn topway_version() -> u32 {
    const {
        part(env!("CARGO_PKG_VERSION_MAJOR")) << 16
            | part(env!("CARGO_PKG_VERSION_MINOR")) << 8
            | part(env!("CARGO_PKG_VERSION_PATCH"))
    }
}
