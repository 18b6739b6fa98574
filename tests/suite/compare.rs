//! `orbx compare`.

use std::collections::HashMap;
use std::time::Duration;

use orbital_crossover::compare::barrier_point;
use orbital_crossover::{Limit, Settings, generate};

use crate::support::{Folder, assert_close};

#[test]
fn every_method_reaches_the_optimum_and_all_reports_are_written() {
    let folder = Folder::new();
    folder.shell("orbx generate cov-8-4-3 '<b>&,x.mps'").exits(0);
    let json = folder
        .shell("orbx compare '<b>&,x.mps' shop.lp --repeat 2 --json --html r.html --csv r.csv --profile p.svg")
        .exits(0)
        .json();
    let runs = json["runs"].as_array().unwrap();
    let has_hipo = folder.shell("orbx compare shop.lp --methods hipo").code == 0;
    let count = if has_hipo { 16 } else { 14 };
    assert_eq!(runs.len(), count);
    for run in runs {
        assert_eq!((run["status"].as_str(), run["repeats"].as_array().unwrap().len()), (Some("optimal"), 2), "{run}");
        assert_close(run["objective"].as_f64().unwrap(), if run["model"] == "shop" { 39.0 } else { 14.0 }, run);
    }
    assert!(json["speedups"]["best"].is_number() && json["setup"]["highs_version"].is_string());
    let (page, csv) = (folder.read("r.html"), folder.read("r.csv"));
    assert!(page.contains("&lt;b&gt;&amp;,x") && !page.contains("<b>") && !page.contains("NaN"));
    assert_eq!((page.matches("<svg").count(), csv.lines().count()), (3, count + 1));
    assert!(page.contains(&folder.read("p.svg").trim_end().to_owned()) && page.contains("<th>folded rows</th>"));
    assert!(page.contains("<td>56</td><td>70</td><td>280</td><td>1</td><td>1</td>"));
    let mut table = csv::Reader::from_reader(csv.as_bytes());
    let ours: HashMap<String, String> = table.deserialize().next().unwrap().unwrap();
    for phase in "partition solve crossover reduce factor push polish cleanup certificate".split(' ') {
        assert_eq!(ours[&format!("phases/{phase}")].parse().ok(), runs[0]["phases"][phase].as_f64(), "{phase}");
    }
    assert!(page.contains("<title>push: ") && ours["cpu"] == json["setup"]["cpu"]);
    assert!(ours["peak_bytes"].parse::<u64>().unwrap() > 1 << 20);
    assert!(page.contains("the crossovers alone") && page.contains("IPX"));
    assert!(csv.contains("\"<b>&,x\",orbx,optimal,"));
}

#[test]
fn the_crossovers_can_start_from_a_first_order_point() {
    let folder = Folder::new();
    folder.shell("orbx generate cov-8-4-3 a.mps").exits(0);
    let json =
        folder.shell("orbx compare a.mps --point pdlp --methods orbx-crossover,highs-crossover --json").exits(0).json();
    assert_eq!(
        [&json["setup"]["point"], &json["runs"][0]["status"], &json["runs"][1]["status"]],
        ["pdlp", "optimal", "optimal"]
    );
}

#[test]
fn a_run_that_is_cut_off_shows_as_such() {
    let folder = Folder::new();
    folder
        .shell("orbx generate cov-15-11-8 m.mps && orbx compare m.mps --methods simplex --time-limit 0.1")
        .exits(0)
        .says(">0.100");
    let crossovers = "--methods orbx,orbx-crossover,highs-crossover,native-crossover --time-limit 0.1";
    folder.shell(&format!("orbx compare m.mps {crossovers} --csv r.csv")).exits(0).says("no point");
    for method in ["orbx-crossover", "highs-crossover", "native-crossover"] {
        assert!(folder.read("r.csv").contains(&format!("\nm,{method},no point,,,,,")), "{}", folder.read("r.csv"));
    }
    folder.shell("orbx compare unbounded.lp crossed-bounds.lp").exits(0).says("geometric mean");
    folder.shell("orbx compare rook.lp nan.mps").exits(2).says("nan.mps:11");
}

#[test]
fn only_a_run_with_a_verdict_agrees() {
    let output =
        Folder::new().shell("orbx compare unbounded.lp --methods orbx,simplex,native-crossover --json").exits(0);
    let agrees: Vec<_> = output.json()["runs"].as_array().unwrap().iter().map(|run| run["agrees"].as_bool()).collect();
    assert_eq!(agrees, [Some(true), Some(true), None]);
}

#[test]
fn the_crossover_alone_is_held_against_the_faster_of_highs_two() {
    let folder = Folder::new();
    let methods = "orbx-crossover,highs-crossover,native-crossover";
    let json = folder
        .shell(&format!("orbx generate cov-9-4-3 m.mps -q && orbx compare m.mps --methods {methods} --json"))
        .json();
    let [ours, outside, native] = [0, 1, 2].map(|k| json["runs"][k]["seconds"].as_f64().unwrap());
    assert_close(json["speedups"]["crossover"].as_f64().unwrap(), outside.min(native) / ours, &json);
}

#[test]
fn a_limit_before_the_barriers_point_reaches_the_caller() {
    let settings = Settings::default().time_limit(Duration::ZERO);
    assert_eq!(barrier_point(&generate("cov-9-4-3").unwrap(), &settings).unwrap().err(), Some(Limit::Time));
}
