//! The header is what cbindgen makes of the source. With `ORBX_WRITE_HEADER` set, this test rewrites it.

use std::path::Path;

#[test]
fn the_header_is_up_to_date() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(folder.join("cbindgen.toml")).unwrap();
    let mut made = Vec::new();
    let builder = cbindgen::Builder::new().with_config(config).with_src(folder.join("src/lib.rs"));
    builder.generate().unwrap().write(&mut made);
    let header = folder.join("include/orbx.h");
    if std::env::var_os("ORBX_WRITE_HEADER").is_some() {
        std::fs::write(&header, &made).unwrap();
    }
    assert_eq!(std::fs::read_to_string(header).unwrap(), String::from_utf8(made).unwrap());
}
