//! Sorts under construction, and their unification.
//!
//! There is no occurs check while unifying. [`Unifier::finish`] finds cycles once, in linear time.

use std::cell::Cell;

use rustc_hash::FxHashSet;

use crate::hors::sort::{self, Domain, DomainId, Shape, Sort, SortId, Sorts};
use crate::ids::{Table, id};
use crate::source::Span;

id!(Open);

#[derive(Debug, Clone, Copy)]
pub enum Form {
    Unknown,
    Tree,
    Data(DataId),
    Arrow(Open, Open),
}

id!(DataId);

/// What is known of a data sort.
#[derive(Debug, Clone, Copy, Default)]
pub struct Data {
    pub declared: Option<DomainId>,
    /// The largest number that is used as a constant of it.
    pub largest: Option<(u32, Span)>,
    /// The cases on it with the fewest and the most branches.
    pub narrowest: Option<(u32, Span)>,
    pub widest: Option<(u32, Span)>,
}

#[derive(Default)]
pub struct Unifier {
    pub sorts: Sorts,
    pub data: Table<DataId, Data>,
    forms: Table<Open, Form>,
    parents: Table<Open, Cell<Open>>,
    finished: Vec<Progress>,
    pairs: Vec<(Open, Open)>,
    /// The classes merged by the unification under way, so that a failure can be undone.
    trail: Vec<Open>,
}

#[derive(Clone, Copy)]
enum Progress {
    Unvisited,
    Entered,
    Done(SortId),
}

pub struct Mismatch;

/// Sorts each of which contains the next, and the last the first.
pub struct Cycle(Vec<Open>);

impl Unifier {
    pub fn add(&mut self, form: Form) -> Open {
        self.parents.push(Cell::new(self.forms.next_id()));
        self.forms.push(form)
    }

    pub fn add_data(&mut self, data: Data) -> Open {
        let data = self.data.push(data);
        self.add(Form::Data(data))
    }

    pub fn form(&self, sort: Open) -> Form {
        self.forms[self.find(sort)]
    }

    fn find(&self, mut sort: Open) -> Open {
        loop {
            let parent = self.parents[sort].get();
            if parent == sort {
                return sort;
            }
            let grandparent = self.parents[parent].get();
            self.parents[sort].set(grandparent);
            sort = grandparent;
        }
    }

    /// The parameter and result of a sort that must be a function's.
    pub fn as_arrow(&mut self, sort: Open) -> Result<(Open, Open), Mismatch> {
        let root = self.find(sort);
        match self.forms[root] {
            Form::Arrow(from, to) => Ok((from, to)),
            Form::Unknown => {
                let (from, to) = (self.add(Form::Unknown), self.add(Form::Unknown));
                self.forms[root] = Form::Arrow(from, to);
                Ok((from, to))
            }
            Form::Tree | Form::Data(_) => Err(Mismatch),
        }
    }

    /// After a mismatch the two sorts still differ, so that both can be shown.
    pub fn unify(&mut self, left: Open, right: Open) -> Result<(), Mismatch> {
        self.pairs.clear();
        self.trail.clear();
        self.pairs.push((left, right));
        while let Some((left, right)) = self.pairs.pop() {
            let (left, right) = (self.find(left), self.find(right));
            let (merged, kept) = match (self.forms[left], self.forms[right]) {
                _ if left == right => continue,
                (Form::Unknown, _) => (left, right),
                (_, Form::Unknown) | (Form::Tree, Form::Tree) => (right, left),
                (Form::Arrow(a, b), Form::Arrow(c, d)) => {
                    self.pairs.extend([(b, d), (a, c)]);
                    (right, left)
                }
                (Form::Data(a), Form::Data(b)) if self.merge_data(a, b) => (right, left),
                _ => {
                    for &merged in &self.trail {
                        self.parents[merged].set(merged);
                    }
                    return Err(Mismatch);
                }
            };
            self.parents[merged].set(kept);
            self.trail.push(merged);
        }
        Ok(())
    }

    fn merge_data(&mut self, kept: DataId, merged: DataId) -> bool {
        let (a, b) = (self.data[kept], self.data[merged]);
        let both = |x: Option<(u32, Span)>, y: Option<(u32, Span)>| x.into_iter().chain(y);
        let data = Data {
            declared: a.declared.or(b.declared),
            largest: both(a.largest, b.largest).max_by_key(|&(number, _)| number),
            narrowest: both(a.narrowest, b.narrowest).min_by_key(|&(count, _)| count),
            widest: both(a.widest, b.widest).max_by_key(|&(count, _)| count),
        };
        let agree = b.declared.is_none_or(|declared| data.declared == Some(declared))
            && (data.declared.is_none() || data.largest.is_none());
        if agree {
            self.data[kept] = data;
        }
        agree
    }

    /// What is known of each distinct data sort.
    pub fn data_sorts(&self) -> impl Iterator<Item = Data> {
        self.forms.iter().filter_map(|(sort, form)| match *form {
            Form::Data(data) if self.find(sort) == sort => Some(self.data[data]),
            _ => None,
        })
    }

    /// The finished sort, in which whatever is still unknown is a tree. Unifying must be over.
    pub fn finish(&mut self, sort: Open) -> Result<SortId, Cycle> {
        self.finished.resize(self.forms.len(), Progress::Unvisited);
        let goal = self.find(sort);
        if let Progress::Done(finished) = self.finished[goal.0 as usize] {
            return Ok(finished);
        }
        let (mut path, mut last) = (vec![goal], Sorts::TREE);
        'path: while let Some(&sort) = path.last() {
            self.finished[sort.0 as usize] = Progress::Entered;
            let finished = match self.forms[sort] {
                Form::Unknown | Form::Tree => Sort::Tree,
                Form::Data(data) => Sort::Data(self.domain(self.data[data])),
                Form::Arrow(from, to) => {
                    let mut parts = [Sorts::TREE; 2];
                    for (part, open) in parts.iter_mut().zip([self.find(from), self.find(to)]) {
                        match self.finished[open.0 as usize] {
                            Progress::Done(finished) => *part = finished,
                            Progress::Entered => {
                                let start =
                                    path.iter().position(|&outer| outer == open).unwrap_or(0);
                                return Err(Cycle(path.split_off(start)));
                            }
                            Progress::Unvisited => {
                                path.push(open);
                                continue 'path;
                            }
                        }
                    }
                    Sort::Arrow(parts[0], parts[1])
                }
            };
            last = if finished == Sort::Tree { Sorts::TREE } else { self.sorts.add(finished) };
            self.finished[sort.0 as usize] = Progress::Done(last);
            path.pop();
        }
        Ok(last)
    }

    /// The first of the candidates whose sort lies on the cycle.
    pub fn on_cycle<T>(
        &self,
        cycle: &Cycle,
        mut candidates: impl Iterator<Item = (T, Open)>,
    ) -> Option<T> {
        let members: FxHashSet<Open> = cycle.0.iter().copied().collect();
        candidates
            .find(|&(_, sort)| members.contains(&self.find(sort)))
            .map(|(candidate, _)| candidate)
    }

    fn domain(&mut self, data: Data) -> DomainId {
        data.declared.unwrap_or_else(|| {
            let by_constants = data.largest.map_or(0, |(number, _)| number + 1);
            let size = data.narrowest.map_or(by_constants, |(count, _)| count);
            self.sorts.domains.push(Domain { name: "d".to_owned(), size, constants: Vec::new() })
        })
    }

    pub fn show(&self, sort: Open) -> String {
        sort::show(sort, &|sort| match self.form(sort) {
            Form::Unknown => Shape::Ground("_"),
            Form::Tree => Shape::Ground("o"),
            Form::Data(data) => Shape::Ground(
                self.data[data].declared.map_or("d", |domain| &self.sorts.domains[domain].name),
            ),
            Form::Arrow(from, to) => Shape::Arrow(from, to),
        })
    }
}
