//! Classes of columns and of rows, as a user states or receives them.

use std::ops::Range;

use super::error::Error;
use super::problem::Model;
use crate::numeric::{Components, NONE};

/// A partition of a model's columns and rows into classes.
#[derive(Clone, Debug, Eq)]
pub struct Partition {
    /// The class of each variable. Classes are numbered in the order of their first members, so columns come first.
    pub(crate) class_of: Vec<u32>,
    /// The first member of each class.
    pub(crate) first: Vec<u32>,
    pub(crate) sizes: Vec<u32>,
    pub(crate) columns: usize,
    /// The variables of a kind, columns or rows, of which a file has said nothing. Their classes are to be inferred.
    pub(crate) open: Range<usize>,
}

impl PartialEq for Partition {
    fn eq(&self, other: &Self) -> bool {
        self.class_of == other.class_of && self.columns == other.columns
    }
}

impl Partition {
    /// The partition in which variables share a class when they share a label. Labels are below `labels.len()`.
    pub(crate) fn from_labels(labels: &[u32], columns: usize) -> Self {
        let mut class_of_label = vec![NONE; labels.len()];
        let (mut first, mut sizes) = (Vec::new(), Vec::new());
        let class_of = labels.iter().enumerate().map(|(v, &label)| {
            let class = &mut class_of_label[label as usize];
            if *class == NONE {
                *class = first.len() as u32;
                first.push(v as u32);
                sizes.push(0);
            }
            sizes[*class as usize] += 1;
            *class
        });
        Self { class_of: class_of.collect(), first, sizes, columns, open: 0..0 }
    }

    pub(crate) fn discrete(variables: usize, columns: usize) -> Self {
        let each: Vec<u32> = (0..variables as u32).collect();
        Self { class_of: each.clone(), first: each, sizes: vec![1; variables], columns, open: 0..0 }
    }

    /// The partition with these classes of column indices and of row indices. An index left out is alone in its class.
    ///
    /// # Errors
    /// An index that the model lacks, or that is given twice.
    pub fn from_classes(model: &Model, columns: &[Vec<usize>], rows: &[Vec<usize>]) -> Result<Self, Error> {
        let mut labels = vec![NONE; model.variables()];
        for (kind, classes, offset, count) in
            [("column", columns, 0, model.columns()), ("row", rows, model.columns(), model.rows())]
        {
            for (class, &member) in classes.iter().flat_map(|class| class.iter().map(move |member| (class, member))) {
                if member >= count {
                    return Err(Error::Invalid(format!("a class holds {kind} {member}, but the model has {count}")));
                }
                if std::mem::replace(&mut labels[offset + member], (offset + class[0]) as u32) != NONE {
                    return Err(Error::Invalid(format!("{} is in the classes twice", model.describe(offset + member))));
                }
            }
        }
        labels.iter_mut().enumerate().filter(|(_, label)| **label == NONE).for_each(|(v, label)| *label = v as u32);
        Ok(Self::from_labels(&labels, model.columns()))
    }

    /// The orbits of the group that these permutations generate. Each is a pair: the image of every column, and the
    /// image of every row.
    ///
    /// # Errors
    /// A list that is not a permutation of the model's columns or rows.
    pub fn from_permutations(model: &Model, permutations: &[(Vec<usize>, Vec<usize>)]) -> Result<Self, Error> {
        let mut orbits = Components::new(model.variables());
        for (columns, rows) in permutations {
            for (kind, images, offset, count) in
                [("column images", columns, 0, model.columns()), ("row images", rows, model.columns(), model.rows())]
            {
                Error::expect_length(kind, images.len(), count)?;
                let mut seen = vec![false; count];
                for (v, &image) in images.iter().enumerate() {
                    if image >= count || std::mem::replace(&mut seen[image], true) {
                        return Err(Error::Invalid(format!("not a permutation: {image} among the {kind}")));
                    }
                    orbits.join([offset + v, offset + image]);
                }
            }
        }
        Ok(Self::from_labels(&orbits.labels(), model.columns()))
    }

    /// The classes of columns, each as its members' indices, in the order of their first members.
    pub fn column_classes(&self) -> Vec<Vec<usize>> {
        self.members(0..self.columns, 0..self.folded_columns())
    }

    /// The classes of rows, likewise.
    pub fn row_classes(&self) -> Vec<Vec<usize>> {
        self.members(self.columns..self.class_of.len(), self.folded_columns()..self.classes())
    }

    fn members(&self, variables: Range<usize>, classes: Range<usize>) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); classes.len()];
        for (index, &class) in self.class_of[variables].iter().enumerate() {
            members[class as usize - classes.start].push(index);
        }
        members
    }

    /// This partition with each of its [`open`](Self::open) variables in the class of the one that `leader` names.
    pub(crate) fn completed(&self, leader: impl Fn(usize) -> u32) -> Self {
        let label = |v: usize| if self.open.contains(&v) { leader(v) } else { self.leader(v) };
        Self::from_labels(&(0..self.class_of.len()).map(label).collect::<Vec<_>>(), self.columns)
    }

    /// The first member of a variable's class.
    pub(crate) fn leader(&self, v: usize) -> u32 {
        self.first[self.class_of[v] as usize]
    }

    pub(crate) fn classes(&self) -> usize {
        self.first.len()
    }

    pub(crate) fn folded_columns(&self) -> usize {
        self.first.partition_point(|&v| (v as usize) < self.columns)
    }

    pub(crate) fn folded_rows(&self) -> usize {
        self.classes() - self.folded_columns()
    }

    pub(crate) fn is_discrete(&self) -> bool {
        self.classes() == self.class_of.len()
    }

    pub(crate) fn expect_fit(&self, model: &Model) -> Result<(), Error> {
        Error::expect_length("columns in the partition", self.columns, model.columns())?;
        Error::expect_length("rows in the partition", self.class_of.len() - self.columns, model.rows())
    }
}
