//! The source keeps to the table of rooms in `docs/architecture.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::source::{Module, Source};

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Each room of the table, with the rooms that it may use. "Below" means in a later row.
fn rooms() -> BTreeMap<String, Vec<String>> {
    let page = std::fs::read_to_string(project().join("docs/architecture.md")).unwrap();
    let table = page.lines().skip_while(|line| !line.starts_with("| room")).take_while(|line| line.starts_with('|'));
    let quoted = |cell: &str| -> Vec<String> {
        cell.split('`').skip(1).step_by(2).map(|room| room.trim_end_matches('/').into()).collect()
    };
    let rows: Vec<Vec<&str>> = table.skip(2).map(|row| row.split('|').collect()).collect();
    let names: Vec<String> = rows.iter().flat_map(|cells| quoted(cells[1])).collect();
    let allowed = |(k, cells): (usize, &Vec<&str>)| {
        let (below, named) = (&names[k + 1..], quoted(cells[3]));
        assert!(named.iter().all(|room| below.contains(room)), "{} may use a room that is not below it", names[k]);
        (names[k].clone(), if cells[3].contains("all below") { below.to_vec() } else { named })
    };
    rows.iter().enumerate().map(allowed).collect()
}

/// The uses of one room by another that `rooms` does not allow.
fn trespasses(source: &Source, rooms: &BTreeMap<String, Vec<String>>) -> Vec<String> {
    let uses = source.uses().into_iter().flat_map(|(from, all)| all.into_iter().map(move |to| (from.clone(), to)));
    let forbidden = |(from, to): &(Module, Module)| {
        !from.is_empty() && to.first().is_none_or(|to| *to != from[0] && !rooms[&from[0]].contains(to))
    };
    uses.filter(forbidden).map(|(from, to)| format!("{} uses {}", from.join("/"), to.join("/"))).collect()
}

/// The files that lie on a circle of uses.
fn circled(source: &Source) -> Vec<String> {
    let uses = source.uses();
    let reaches_itself = |start: &&Module| {
        let (mut seen, mut open) = (BTreeSet::new(), vec![*start]);
        while let Some(file) = open.pop() {
            open.extend(uses[file].iter().filter(|&next| seen.insert(next)));
        }
        seen.contains(start)
    };
    uses.keys().filter(reaches_itself).map(|file| file.join("/")).collect()
}

#[test]
fn each_room_is_in_the_table_and_uses_only_what_its_row_allows() {
    let (source, mut rooms) = (Source::read(&project().join("src/lib.rs")), rooms());
    // The binary is a crate of its own, so the compiler holds it to the public interface.
    assert_eq!(rooms.remove("bin/orbx"), Some(Vec::new()));
    let found: BTreeSet<&String> = source.files.keys().filter_map(|file| file.first()).collect();
    assert_eq!(found, rooms.keys().collect());
    assert_eq!(trespasses(&source, &rooms), [""; 0]);
}

#[test]
fn no_files_use_each_other_in_a_circle() {
    for root in ["src/lib.rs", "src/bin/orbx/main.rs"] {
        assert_eq!(circled(&Source::read(&project().join(root))), [""; 0], "{root}");
    }
}

#[test]
fn a_trespass_and_a_circle_are_found_behind_re_exports_and_in_macros() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("high")).unwrap();
    for (name, text) in [
        ("lib.rs", "mod high; mod low; mod aside;"),
        ("high/mod.rs", "mod inner; pub use inner::Thing;"),
        ("high/inner.rs", "use crate::low; pub struct Thing; fn f() { low::g() }"),
        ("low.rs", "pub fn g() { assert!(matches!(x, super::high::Thing)) }"),
        ("aside.rs", "use crate::{low::g};"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let source = Source::read(&folder.path().join("lib.rs"));
    let rooms = ["high", "low", "aside"].map(|room| (room.to_owned(), vec!["low".to_owned()]));
    assert_eq!(trespasses(&source, &rooms.into()), ["low uses high/inner"]);
    assert_eq!(circled(&source), ["high/inner", "low"]);
}

#[test]
fn every_tolerance_is_in_one_file() {
    // The other two only choose how a number is printed.
    let expected = ["explain/fraction", "formats/number", "numeric/tolerances"];
    let source = Source::read(&project().join("src/lib.rs"));
    let with_small_numbers = source.files.iter().filter(|(_, file)| file.floats.iter().any(|&x| 0.0 < x && x < 0.01));
    assert_eq!(with_small_numbers.map(|(module, _)| module.join("/")).collect::<Vec<_>>(), expected);
}

#[test]
fn every_link_in_the_manual_leads_to_a_file() {
    let pages = project().join("docs").read_dir().unwrap().map(|page| page.unwrap().path());
    let mut links = 0;
    for page in pages.chain([project().join("README.md")]).filter(|page| page.extension().unwrap() == "md") {
        for rest in std::fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = rest.split([')', '#']).next().unwrap();
            assert!(page.parent().unwrap().join(target).exists(), "{page:?} links to {target}");
            links += 1;
        }
    }
    assert!(links > 30, "{links}");
}
