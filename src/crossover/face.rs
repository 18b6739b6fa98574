//! A short cut past very many primal pushes.
//!
//! With its nonbasic variables held, an LP is its optimal face, and any vertex of that will do. Pushes take a step for each
//! superbasic variable. The dual simplex, from the slack basis and with no costs, often needs only about one for each
//! variable of the vertex that it finds.

use crate::lp::{Lp, Vertex};
use crate::model::BasisStatus;
use crate::numeric::Packed;
use crate::numeric::tolerances::FACE;
use crate::runtime::{Control, Limit};
use crate::simplex::{Outcome, Simplex};

/// A primal vertex of the face that `vertex` lies on, and the pivots that it took, unless those visit more entries than
/// the `budget`.
pub(super) fn jump_to_vertex(
    lp: &Lp,
    vertex: &Vertex,
    budget: usize,
    control: &Control,
) -> Result<Option<(Vertex, u64)>, Limit> {
    let is_basic = |v: usize| vertex.statuses[v] == BasisStatus::Basic;
    let columns: Vec<usize> = (0..lp.columns()).filter(|&j| is_basic(j)).collect();
    let mut lines = Packed::default();
    columns.iter().for_each(|&j| lines.push_line(lp.by_column.column(j)));
    let matrix = lines.into_matrix(lp.rows());

    // What each activity has from the held columns, and from the point's errors, which the face keeps.
    let moving = matrix.times(&columns.iter().map(|&j| vertex.values[j]).collect::<Vec<_>>());
    let rows = moving.iter().zip(lp.columns()..).map(|(moving, v)| (v, vertex.values[v] - moving));
    let variables: Vec<(usize, f64)> = columns.iter().map(|&j| (j, 0.0)).chain(rows).collect();
    let bounds = |&(v, offset): &(usize, f64)| {
        let value = vertex.values[v];
        let (lower, upper) =
            if is_basic(v) { (lp.lower[v].min(value), lp.upper[v].max(value)) } else { (value, value) };
        (lower - offset, upper - offset)
    };
    let (lower, upper) = variables.iter().map(bounds).unzip();
    let face = Lp::from_columns(matrix, vec![0.0; variables.len()], lower, upper);

    let mut start = face.slack_basis();
    for (k, &j) in columns.iter().enumerate() {
        start[k] = BasisStatus::nearest(vertex.values[j], face.lower[k], face.upper[k]);
    }
    let mut simplex = Simplex::new(face, &start, FACE, control)?;
    let outcome = simplex.optimize_for(budget, control)?;
    log::debug!("the simplex on the face ended {outcome:?} after {} pivots", simplex.pivots);
    if outcome != Outcome::Optimal {
        return Ok(None);
    }
    let mut vertex = vertex.clone();
    for (k, &(v, offset)) in variables.iter().enumerate() {
        let status = simplex.statuses()[k];
        if vertex.statuses[v] == BasisStatus::Basic {
            vertex.values[v] = simplex.values()[k] + offset;
            // A free column that the simplex has not needed is still superbasic.
            if matches!(status, BasisStatus::Lower | BasisStatus::Upper) {
                vertex.statuses[v] = BasisStatus::nearest(vertex.values[v], lp.lower[v], lp.upper[v]);
                vertex.values[v] = vertex.statuses[v].value(lp.lower[v], lp.upper[v]);
            }
        }
    }
    Ok(Some((vertex, simplex.pivots)))
}
