//! What the primal or the dual pushes keep. The tests' build asserts it after each level.
//!
//! 1. A nonbasic variable stays nonbasic, and does not move. So the solution stays complementary to the other point,
//!    whatever happens there, and both stay optimal.
//! 2. A variable that becomes nonbasic is at one of its bounds, or at zero if it has none.
//! 3. The activities stay those of the columns, and the values within their bounds, as nearly as they were before.

use super::face_point::FacePoint;
use crate::numeric::max_norm;
use crate::numeric::tolerances::{AT_BOUND, INVARIANT};

pub(super) fn assert_push_invariants(before: &FacePoint, after: &FacePoint) {
    for (v, &value) in after.values.iter().enumerate() {
        if before.nonbasic[v] {
            assert!(after.nonbasic[v] && value == before.values[v], "a push moved the nonbasic variable {v}");
        } else if after.nonbasic[v] {
            let at_rest = value == after.lower[v] || value == after.upper[v] || (after.is_free(v) && value == 0.0);
            assert!(at_rest, "a push left the nonbasic variable {v} off its bounds");
        }
    }
    let size = 1.0 + max_norm(before.values.iter().chain(&after.values));
    let error = |point: &FacePoint| {
        let outside = (0..point.values.len()).map(|v| -point.room(v).0.min(point.room(v).1)).fold(0.0, f64::max);
        point.matrix.residual(&point.values).max(outside) / size
    };
    // From a point that is far off, the pushes promise no accuracy.
    let (before, after) = (error(before), error(after));
    assert!(before > AT_BOUND || after.is_nan() || after <= INVARIANT, "the pushes made an error of {after:e}");
}

#[cfg(test)]
mod tests {
    use super::{FacePoint, assert_push_invariants};
    use crate::lp::{Lp, Vertex};
    use crate::model::BasisStatus::{Basic, Lower};
    use crate::model::ModelBuilder;
    use crate::runtime::catch_panic;

    #[test]
    fn a_spoiled_point_is_noticed() {
        let mut builder = ModelBuilder::default();
        let terms = [0; 2].map(|_| (builder.add_column(1.0, 0.0..), 1.0));
        builder.add_row(2.0.., &terms);
        let vertex = Vertex { statuses: vec![Basic, Basic, Lower], values: vec![1.0, 1.0, 2.0], reduced: vec![0.0; 3] };
        let before = FacePoint::primal(&Lp::new(&builder.build().unwrap()), &vertex);
        let passes = |values: [f64; 3], stopped: bool| {
            let after = FacePoint { values: values.into(), nonbasic: vec![stopped, false, true], ..before.clone() };
            catch_panic(|| assert_push_invariants(&before, &after)).is_ok()
        };
        assert!(passes([0.0, 2.0, 2.0], true));
        assert!(!passes([0.0, 3.0, 3.0], true) && !passes([0.5, 1.5, 2.0], true));
        assert!(!passes([0.0, 1.0, 2.0], true) && !passes([-1.0, 3.0, 2.0], false));
    }
}
