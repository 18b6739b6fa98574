//! An output harms nothing at its path, and a user's text stays text.

use std::os::unix::fs::{MetadataExt, chown};

use crate::support::Folder;

const BASIS: &str = "HiGHS_basis_file v2\n";

#[test]
fn a_link_to_an_open_file_adds_to_it_and_stays_a_link() {
    let folder = Folder::new();
    folder.shell("ln -s /proc/self/fd/1 one && ln -s /proc/self/fd/3 three").exits(0);
    for run in ["--basis one >> log", "--basis three 3>> log", "--basis log >> log", "--basis - >> log"] {
        folder.write("log", "earlier\n");
        folder.shell(&format!("orbx solve shop.mps {run}")).exits(0);
        assert!(folder.read("log").starts_with(&format!("earlier\n{BASIS}")), "{run}");
    }
    folder.shell("orbx solve shop.mps --basis three 3< log").exits(2).says("for reading only");
    folder.shell("orbx solve shop.mps --basis b.bas > b.bas && orbx check shop.mps b.bas").exits(0);
    folder.shell("orbx solve shop.mps --basis one > log").exits(0);
    assert!(folder.read("log").starts_with(BASIS) && folder.read("log").contains("objective  39"));
    folder.shell("exec > gone 4< gone; rm gone; orbx solve shop.mps --basis one && cat <&4 > log").exits(0);
    assert!(folder.read("log").starts_with(BASIS) && folder.path("one").is_symlink());
    assert!(!folder.shell("ls").stdout.contains("gone"));
}

#[test]
fn a_dash_is_standard_output_and_leaves_it_to_the_file() {
    let folder = Folder::new();
    let output = folder.shell("orbx solve shop.mps --basis b && orbx solve shop.mps --basis - > piped").exits(0);
    assert!(folder.read("piped") == folder.read("b") && output.stderr.contains("objective  39"));
    folder.shell("orbx generate cov-7-3-2 - | orbx fold - --output - | orbx solve -").exits(0).says("objective  7");
    for flags in ["--solution -", "--json"] {
        folder.shell(&format!("orbx solve shop.mps --basis - {flags}")).exits(2).says("standard output is taken");
    }
    assert!(!folder.path("-").exists());
}

#[test]
fn a_dangling_link_gets_its_target() {
    let folder = Folder::new();
    folder.shell("mkdir sub && ln -s new sub/second && ln -s sub/second first && ln -s loop loop").exits(0);
    folder.shell("orbx solve shop.mps --basis first --solution sub/new").exits(2).says("another output");
    folder.shell("orbx solve shop.mps --basis first").exits(0);
    assert!(
        folder.path("first").is_symlink()
            && folder.path("sub/second").is_symlink()
            && folder.read("sub/new").starts_with(BASIS)
    );
    folder.shell("orbx solve shop.mps --basis loop").exits(2).says("loop: cannot be written");
}

#[test]
fn a_file_keeps_its_owner_and_its_permissions() {
    let folder = Folder::new();
    folder.shell("echo old > b && chmod 640 b").exits(0);
    // Only root can hand it to somebody else.
    chown(folder.path("b"), Some(1234), Some(5678)).ok();
    let facts = || folder.path("b").metadata().map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = facts();
    folder.shell("orbx solve shop.mps --basis b").exits(0);
    assert!(facts() == before && folder.read("b").starts_with(BASIS));
}

#[test]
fn names_are_no_formulas_and_control_characters_are_spelled_out() {
    let folder = Folder::new();
    let csv = folder.shell("cp shop.mps =1+1.mps && orbx compare =1+1.mps --methods orbx --csv").exits(0).stdout;
    assert!(csv.contains("\n'=1+1,orbx,"), "{csv}");
    folder.write("set.mps", folder.read("shop.mps").replace(" rhs wood", " \x1B[2J wood 1\n rhs wood"));
    folder.write("point", "\x1B]0;x\x07 1\n".replace('\x07', "\u{9B}"));
    folder.shell("cp shop.mps $'\\e[31m.mps'").exits(0);
    for run in [
        "solve set.mps",
        "crossover shop.mps --from point",
        "solve $'\\e[31m'",
        "compare $'\\e[31m.mps' --methods orbx",
    ] {
        let output = folder.shell(&format!("orbx {run}"));
        let all = output.stdout + &output.stderr;
        assert!(all.contains(['[', ']']) && !all.contains(|c: char| c.is_control() && c != '\n'), "{run}: {all:?}");
    }
}
