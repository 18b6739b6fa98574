//! The engine's parts, each through the public call in which it takes nearly all the time.

use criterion::{Criterion, criterion_group, criterion_main};
use orbital_crossover::{Model, ModelFormat, Regime, Settings, check, fold, generate, solve};

fn model(name: &str) -> Model {
    generate(name).expect("the name is valid")
}

fn refinement(criterion: &mut Criterion) {
    for name in ["cov-15-11-8", "queens-200"] {
        let model = model(name);
        criterion.bench_function(&format!("refinement/{name}"), |b| b.iter(|| fold(&model, &Settings::default())));
    }
}

/// The certificate is one LU of the kernel, and a few solves.
fn factorisations(criterion: &mut Criterion) {
    for (kind, name) in [("dense", "codbt-2-5-2"), ("sparse", "binpack-200-80")] {
        let (model, settings) = (model(name), Settings::default());
        let basis =
            solve(&model, &settings).ok().and_then(|solution| solution.basis().cloned()).expect("it has an optimum");
        criterion.bench_function(&format!("lu/{kind}"), |b| b.iter(|| check(&model, &basis, &settings)));
    }
}

fn pushes(criterion: &mut Criterion) {
    for (kind, regime, name) in [("dense", Regime::Dense, "cov-12-7-5"), ("sparse", Regime::Sparse, "binpack-200-80")] {
        let (model, settings) = (model(name), Settings::default().regime(regime));
        let crossover = || solve(&model, &settings).map_or(0.0, |solution| solution.report().seconds.crossover);
        criterion.bench_function(&format!("pushes/{kind}"), |b| {
            b.iter_custom(|runs| std::time::Duration::from_secs_f64((0..runs).map(|_| crossover()).sum()));
        });
    }
}

fn readers(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    for name in ["model.mps", "model.lp"] {
        let path = folder.path().join(name);
        model("queens-200").write(&path, ModelFormat::for_path(name)).expect("the folder is writable");
        criterion.bench_function(&format!("read/{name}"), |b| b.iter(|| Model::read(&path)));
    }
}

criterion_group! {
    name = parts;
    config = Criterion::default().sample_size(20);
    targets = refinement, factorisations, pushes, readers
}
criterion_main!(parts);
