//! Pushes on an explicit tableau, in which the exchanges of one half reach the other as a matrix product.

use std::ops::Range;

use faer::reborrow::Reborrow;

use super::face_point::FacePoint;
use super::screen::Screen;
use super::step::Step;
use crate::linalg::{Block, DenseLu, Triangle, solve_triangular, subtract_product};
use crate::numeric::tolerances::RANK_FLOORS;
use crate::numeric::{max_norm, vectorised};
use crate::runtime::{Control, Limit};
use crate::simplex::Mover;

/// Directions that are updated one exchange at a time.
const LEAF: usize = 8;
/// Directions that share one pass over the sparse matrix: a vector register's worth, or two.
const PANEL: usize = 8;

/// Directions in which a point's superbasic columns can move while its nonbasic rows stay put.
pub(crate) struct Directions {
    /// The column that moves by 1 in each direction, and not in the others.
    pub superbasic: Vec<u32>,
    /// The columns that follow.
    pub basic: Vec<u32>,
    /// The change of each of `basic` in each direction.
    pub rates: Block,
    /// The basic rows whose activities may change.
    pub rows: Vec<u32>,
}

/// How full the tableaus of the primal or the dual pushes were.
#[derive(Default)]
pub(crate) struct Fill {
    pub pushes: usize,
    pub area: f64,
    pub nonzeros: f64,
}

impl Fill {
    fn add(&mut self, tableau: &Block) {
        let area = (tableau.rows() * tableau.columns()) as f64;
        self.area += area;
        self.nonzeros += area * tableau.density(tableau.rows(), tableau.columns());
    }
}

/// Pushes along each of `directions`.
pub(crate) fn push_dense(point: &mut FacePoint, directions: Directions, control: &Control) -> Result<Fill, Limit> {
    let mut fill = Fill { pushes: directions.superbasic.len(), ..Fill::default() };
    let directions = directions.exchange_tight(point, &mut fill, control)?;
    if directions.superbasic.is_empty() {
        return Ok(fill);
    }
    let everything: Vec<u32> = (0..directions.basic.len() as u32).collect();
    let rates = directions.tableau(point, &everything, &directions.rows)?;
    let first_row = point.matrix.columns() as u32;
    let Directions { superbasic, mut basic, rows, .. } = directions;
    basic.extend(rows.iter().map(|i| first_row + i));
    let gather = |from: &[f64]| basic.iter().map(|&v| from[v as usize]).collect();
    let (values, lower, upper) = (gather(&point.values), gather(&point.lower), gather(&point.upper));
    let mut tableau = Tableau {
        point,
        rates,
        superbasic,
        basic,
        values,
        lower,
        upper,
        exchanged: Vec::new(),
        movers: Vec::new(),
        control,
    };
    tableau.push(0..tableau.superbasic.len())?;
    tableau.basic.iter().zip(&tableau.values).for_each(|(&v, &value)| tableau.point.values[v as usize] = value);
    fill.add(&tableau.rates);
    Ok(fill)
}

impl Directions {
    /// The rates of the basic columns at the given positions, and then of the given rows' activities.
    pub fn tableau(&self, point: &FacePoint, positions: &[u32], rows: &[u32]) -> Result<Block, Limit> {
        let followers = point.matrix.select(rows, &self.basic);
        let leaders = point.matrix.select(rows, &self.superbasic);
        let mut tableau = Block::zeros(positions.len() + rows.len(), self.superbasic.len())?;
        tableau.fill_panels(PANEL, |first, panel| {
            let sources: [&[f64]; PANEL] =
                std::array::from_fn(|offset| self.rates.column(first + offset % panel.len()));
            let mut sums = vec![[0.0; PANEL]; rows.len()];
            vectorised(
                #[inline(always)]
                || {
                    for k in 0..self.basic.len() {
                        let mut rates = [0.0; PANEL];
                        rates.iter_mut().zip(&sources).for_each(|(rate, source)| *rate = source[k]);
                        for (i, a) in followers.line(k) {
                            for (sum, rate) in sums[i].iter_mut().zip(rates) {
                                *sum += a * rate;
                            }
                        }
                    }
                },
            );
            for (offset, column) in panel.iter_mut().enumerate() {
                let (columns, activities) = column.split_at_mut(positions.len());
                columns.iter_mut().zip(positions).for_each(|(rate, &k)| *rate = sources[offset][k as usize]);
                activities.iter_mut().zip(&sums).for_each(|(rate, sum)| *rate = sum[offset]);
                leaders.line(first + offset).for_each(|(i, a)| activities[i] += a);
            }
        });
        Ok(tableau)
    }

    /// Makes the pivots of length zero, against the basic variables that sit at a bound, as one LU.
    fn exchange_tight(mut self, point: &mut FacePoint, fill: &mut Fill, control: &Control) -> Result<Self, Limit> {
        let first_row = point.matrix.columns();
        let tight_basic: Vec<u32> =
            (0..self.basic.len() as u32).filter(|&k| point.is_at_bound(self.basic[k as usize] as usize)).collect();
        let tight_rows: Vec<u32> =
            self.rows.iter().copied().filter(|&i| point.is_at_bound(first_row + i as usize)).collect();
        if self.superbasic.len().min(tight_basic.len() + tight_rows.len()) < 2 {
            return Ok(self);
        }
        let lu = DenseLu::new(self.tableau(point, &tight_basic, &tight_rows)?, RANK_FLOORS, control)?;
        for k in lu.rows[..lu.rank].iter().map(|&k| k as usize) {
            point.make_nonbasic(match tight_basic.get(k) {
                Some(&position) => self.basic[position as usize] as usize,
                None => first_row + tight_rows[k - tight_basic.len()] as usize,
            });
        }
        point.degenerate += lu.rank as u64;
        fill.add(&lu.factors);
        let weights = lu.cancel_columns(&(lu.rank..self.superbasic.len()).collect::<Vec<_>>())?;
        let DenseLu { columns: order, rank, .. } = lu;

        // What is left of the tight variables depends on those that stopped, and no longer moves.
        let kept: Vec<usize> = (0..self.basic.len()).filter(|&k| !point.is_at_bound(self.basic[k] as usize)).collect();
        let copy = |direction: u32, sign: f64, target: &mut [f64]| {
            let source = self.rates.column(direction as usize);
            target.iter_mut().zip(&kept).for_each(|(rate, &k)| *rate = sign * source[k]);
        };
        let mut entered = Block::zeros(kept.len(), rank)?;
        entered.fill(|k, column| copy(order[k], -1.0, column));
        let mut rates = Block::zeros(kept.len() + rank, weights.columns())?;
        rates.fill(|k, column| {
            copy(order[rank + k], 1.0, column);
            column[kept.len()..].copy_from_slice(weights.column(k));
        });
        subtract_product(rates.view_mut().get_mut(..kept.len(), ..), entered.view(), weights.view());
        let (entering, superbasic) = order.split_at(rank);
        let variable = |&k: &u32| self.superbasic[k as usize];
        self.rows.retain(|&i| !point.is_at_bound(first_row + i as usize));
        Ok(Self {
            basic: kept.iter().map(|&k| self.basic[k]).chain(entering.iter().map(variable)).collect(),
            superbasic: superbasic.iter().map(variable).collect(),
            rates,
            rows: self.rows,
        })
    }
}

/// The pushes' state, by position in the basis. A direction whose push was blocked becomes that exchange's *eta*:
/// each later direction loses the eta times its own rate in the exchanged position.
struct Tableau<'a> {
    point: &'a mut FacePoint,
    rates: Block,
    superbasic: Vec<u32>,
    basic: Vec<u32>,
    values: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    /// The position of each exchange so far. Its eta is the column of `rates` with the same index.
    exchanged: Vec<usize>,
    movers: Vec<Mover>,
    control: &'a Control,
}

impl Tableau<'_> {
    /// Pushes along the directions in `span`, which are up to date with all exchanges so far.
    fn push(&mut self, span: Range<usize>) -> Result<(), Limit> {
        if span.len() <= LEAF {
            vectorised(
                #[inline(always)]
                || {
                    for k in span.clone() {
                        self.push_one(k, span.end);
                    }
                },
            );
            return self.control.check();
        }
        let (middle, before) = (span.start + (span.len() / 2).next_multiple_of(LEAF), self.exchanged.len());
        self.push(span.start..middle)?;
        self.apply(before..self.exchanged.len(), middle..span.end)?;
        self.push(middle..span.end)
    }

    #[inline(always)]
    fn push_one(&mut self, k: usize, leaf_end: usize) {
        let (v, rates) = (self.superbasic[k] as usize, self.rates.column(k));
        let largest = max_norm(rates);
        Screen::new(Step::ratio_test(largest), &mut self.movers)
            .offer_all(rates, [&self.values, &self.lower, &self.upper]);
        let step = Step::choose(self.point, v, self.movers.iter().copied(), largest);
        step.count(self.point);
        self.values.iter_mut().zip(rates).for_each(|(x, rate)| *x += step.length * rate);
        self.point.values[v] += step.length;
        let Some((position, pivot)) = step.blocker else { return self.point.make_nonbasic(v) };
        let stopped = std::mem::replace(&mut self.basic[position], v as u32) as usize;
        self.point.values[stopped] = std::mem::replace(&mut self.values[position], self.point.values[v]);
        self.point.make_nonbasic(stopped);
        (self.lower[position], self.upper[position]) = (self.point.lower[v], self.point.upper[v]);

        let index = self.exchanged.len();
        self.exchanged.push(position);
        self.rates.swap_columns(index, k);
        let (eta, inverse) = (self.rates.column_mut(index), 1.0 / pivot);
        eta.iter_mut().for_each(|rate| *rate *= inverse);
        eta[position] = 1.0 + inverse;
        for later in k + 1..leaf_end {
            let [eta, later] = self.rates.column_pair([index, later]);
            let multiple = later[position];
            later.iter_mut().zip(eta).for_each(|(rate, eta)| *rate -= multiple * *eta);
        }
    }

    /// Applies a run of exchanges to the directions in `targets`.
    fn apply(&mut self, exchanges: Range<usize>, targets: Range<usize>) -> Result<(), Limit> {
        let positions = &self.exchanged[exchanges.clone()];
        let gather = |columns: Range<usize>| -> Result<Block, Limit> {
            let mut block = Block::zeros(positions.len(), columns.len())?;
            block.fill(|k, target| {
                let source = self.rates.column(columns.start + k);
                target.iter_mut().zip(positions).for_each(|(entry, &position)| *entry = source[position]);
            });
            Ok(block)
        };
        let (triangle, mut multiples) = (gather(exchanges.clone())?, gather(targets.clone())?);
        solve_triangular(Triangle::UnitLower, triangle.view(), multiples.view_mut());
        let (etas, later) = self.rates.view_mut().split_at_col_mut(targets.start);
        subtract_product(later.get_mut(.., ..targets.len()), etas.rb().get(.., exchanges), multiples.view());
        Ok(())
    }
}
