//! The reduction of a face that makes a new matrix. Unknowns that equations of two terms tie together move as one.
//!
//! On the dual face of a network every form has two terms. Pushes and merges in turn then grow a spanning tree as Borůvka's
//! algorithm does, with at least half of the unknowns going in each round.

use std::sync::Arc;

use super::form::{Face, Role};
use crate::numeric::tolerances::{CANCELLATION, MERGED_RATE, REDUCTION_PIVOT};
use crate::numeric::{NONE, Packed};
use crate::runtime::{Control, Limit};

/// What is left of `face`, whose forms have these `counts` of unknowns.
pub(super) fn merge(mut face: Face, counts: &[u32], control: &Control) -> Result<Face, Limit> {
    let groups = groups(&mut face, counts);
    let (mut numbers, mut forms) = (vec![NONE; face.roles.len()], Vec::new());
    for e in (face.unknowns()..face.roles.len()).filter(|&e| face.roles[e] != Role::Gone) {
        numbers[e] = forms.len() as u32;
        forms.push(e);
    }
    let entries = forms.iter().map(|&e| counts[e] as usize).sum();
    let (mut columns, mut rooms, mut leaders) = (Packed::with_capacity(groups.len(), entries), Vec::new(), Vec::new());
    // For each form, the sum of a group's entries, and that of their sizes.
    let (mut sums, mut touched) = (vec![(0.0, 0.0); forms.len()], Vec::new());
    for (count, group) in groups.chunk_by(|_, next| !next.leads).enumerate() {
        control.check_at(count)?;
        let mut room = face.rooms[group[0].unknown];
        leaders.push(group[0].unknown);
        if let [alone] = group {
            columns.push_line(face.forms_of(alone.unknown).map(|(e, a)| (numbers[e] as usize, a)));
            rooms.push(room);
            continue;
        }
        for &Member { unknown, rate, .. } in group {
            room.narrow(face.rooms[unknown].times(1.0 / rate));
            for (e, a) in face.forms_of(unknown) {
                let (sum, size) = &mut sums[numbers[e] as usize];
                if *size == 0.0 {
                    touched.push(numbers[e] as usize);
                }
                (*sum, *size) = (*sum + a * rate, *size + (a * rate).abs());
            }
        }
        let entries = touched.drain(..).map(|e| (e, std::mem::take(&mut sums[e])));
        columns.push_line(entries.filter(|(_, (sum, size))| sum.abs() > CANCELLATION * size).map(|(e, (a, _))| (e, a)));
        rooms.push(room);
    }
    rooms.extend(forms.iter().map(|&e| face.rooms[e]));
    let by_unknown = columns.into_matrix(forms.len());
    Ok(Face {
        by_form: Arc::new(by_unknown.transposed()),
        by_unknown: Arc::new(by_unknown),
        roles: leaders.iter().chain(&forms).map(|&v| face.roles[v]).collect(),
        rooms,
        to_zero: face.to_zero.map(|to_zero| leaders.iter().map(|&k| to_zero[k]).collect()),
    })
}

#[derive(Clone, Copy)]
struct Member {
    unknown: usize,
    /// Its move for a unit move of its group's first member.
    rate: f64,
    leads: bool,
}

/// The unknowns, group by group. The equations that tie a group together are gone afterwards.
fn groups(face: &mut Face, counts: &[u32]) -> Vec<Member> {
    let (mut members, mut is_listed, first) = (Vec::new(), vec![false; face.unknowns()], face.unknowns());
    let by_unknown = face.by_unknown.clone();
    for leader in 0..first {
        if face.roles[leader] == Role::Gone || std::mem::replace(&mut is_listed[leader], true) {
            continue;
        }
        let mut next = members.len();
        members.push(Member { unknown: leader, rate: 1.0, leads: true });
        while let Some(&Member { unknown, rate, .. }) = members.get(next) {
            next += 1;
            for (e, a) in by_unknown.column(unknown).map(|(e, a)| (first + e, a)) {
                if face.roles[e] != Role::Equation || counts[e] != 2 {
                    continue;
                }
                let Some((other, b)) = face.unknowns_of(e).find(|&(k, _)| !is_listed[k]) else { continue };
                let rate = -rate * a / b;
                if a.abs().min(b.abs()) >= REDUCTION_PIVOT && (1.0 / MERGED_RATE..=MERGED_RATE).contains(&rate.abs()) {
                    (face.roles[e], is_listed[other]) = (Role::Gone, true);
                    members.push(Member { unknown: other, rate, leads: false });
                }
            }
        }
    }
    members
}
