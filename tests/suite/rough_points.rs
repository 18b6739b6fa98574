//! Points that are far from accurate, on LPs with no symmetry.

use orbital_crossover::{Point, Sense, Settings, Status, crossover};

use crate::support::{assert_close, model, random_cover, solved};

#[test]
fn a_tall_lp_gets_its_optimum_from_any_point() {
    let model = random_cover(3, (3000, 60, 5), 10.0, Sense::Minimize);
    let (best, mut rng) = (solved(&model), fastrand::Rng::with_seed(0));
    for error in [1e-4, 1e-2, 1.0] {
        let mut blurred = |exact: &[f64]| exact.iter().map(|x| x + error * (rng.f64() - 0.5)).collect::<Vec<_>>();
        let point = Point::new(&blurred(best.values().unwrap()));
        for point in [point.clone(), point.with_duals(&blurred(best.duals().unwrap()))] {
            let found = crossover(&model, &point, &Settings::default()).unwrap();
            assert_close(found.objective().unwrap(), best.objective().unwrap(), error);
        }
    }
    for (upper, sense, status) in
        [(0.1, Sense::Minimize, Status::Infeasible), (f64::INFINITY, Sense::Maximize, Status::Unbounded)]
    {
        let model = random_cover(3, (3000, 60, 5), upper, sense);
        assert_eq!(crossover(&model, &Point::new(&[0.05; 60]), &Settings::default()).unwrap().status(), status);
    }
}

#[test]
fn polish_ends_a_long_clean_up_alike_on_any_threads() {
    let model = random_cover(4, (700, 700, 6), 10.0, Sense::Minimize);
    let origin = Point::new(&[0.0; 700]).with_duals(&[0.0; 700]);
    let [one, two] = [1, 2].map(|threads| crossover(&model, &origin, &Settings::default().threads(threads)).unwrap());
    assert_close(one.objective().unwrap(), solved(&model).objective().unwrap(), "polished");
    assert_eq!((one.basis(), one.report().pivots), (two.basis(), two.report().pivots));
    // The second level is the crossover from the polished point.
    assert_eq!(one.report().levels, 2);
}

#[test]
fn duals_of_the_opposite_sign_lead_to_the_same_pivots() {
    for sense in [Sense::Minimize, Sense::Maximize] {
        let model = random_cover(5, (300, 200, 5), 2.0, sense);
        let best = solved(&model);
        let [given, negated] = [1.0, -1.0].map(|sign| {
            let duals: Vec<f64> = best.duals().unwrap().iter().map(|&y| sign * f64::from(y as f32)).collect();
            crossover(&model, &Point::new(best.values().unwrap()).with_duals(&duals), &Settings::default()).unwrap()
        });
        assert_eq!((negated.basis(), negated.report().pivots), (given.basis(), given.report().pivots));
        assert_eq!(negated.report().pivots.cleanup, 0);
    }
}

#[test]
fn a_push_goes_to_no_huge_bound_while_a_row_stops_it_nearby() {
    let model = model(
        "Minimize\n obj: 0 x + 0 y\nSubject To\n a: x + y >= 1\n b: x + 2 y >= 1\nBounds\n -1e12 <= x <= 1e12\n -1e12 <= y <= 1e12\nEnd\n",
    );
    let point = Point::new(&[3.0, 4.0]).with_duals(&[0.0; 2]);
    assert_eq!(crossover(&model, &point, &Settings::default()).unwrap().values().unwrap(), [1.0, 0.0]);
}
