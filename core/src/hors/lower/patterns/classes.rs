//! Sorts the values of each declared sort into finitely many classes: two values are in one class
//! if they match the same patterns. The patterns include their parts, so the class of `C v1 … vn`
//! follows from the classes of `v1 … vn`. These are the bases of Appendix E.

use rustc_hash::FxHashMap;

use crate::hors::limits;
use crate::hors::lower::names::Names;
use crate::hors::sort::DomainId;
use crate::hors::syntax::{File, Pattern};
use crate::ids::{Id, Interner, Table, id};
use crate::source::{Fault, quoted};

id!(
    /// A pattern without its variables' names.
    Shape
);

/// A sort, and the index of one of its constructors.
pub type Constructor = (DomainId, u32);

/// A sort with more values than this is tracked no better than a recursive one.
const MOST_VALUES: usize = 64;

pub struct Class {
    pub constructor: u32,
    /// The shapes that its values match, in order.
    shapes: Vec<Shape>,
}

pub struct Classes {
    /// `None` is the wildcard.
    shapes: Interner<Shape, Option<Constructor>, Shape>,
    pub classes: Table<DomainId, Vec<Class>>,
    pub tables: Table<DomainId, Vec<ConstructorTable>>,
}

/// A constructor's class on each tuple of classes, the last field counting fastest.
type ConstructorTable = Vec<(Vec<u32>, u32)>;

const WILDCARD: Shape = Shape(0);

impl Classes {
    /// `is_used` tells the pattern variables that a body mentions.
    pub fn new(
        file: &File,
        names: &Names,
        is_used: &impl Fn(&Pattern) -> bool,
    ) -> Result<Classes, Box<Fault>> {
        let (classes, tables) =
            (names.fields.ids().map(|_: DomainId| Vec::new()).collect(), Table::default());
        let mut all = Classes { shapes: Interner::default(), classes, tables };
        all.shapes.intern(None, &[]);
        for (domain, constructors) in names.fields.iter() {
            for (index, fields) in (0..).zip(constructors) {
                all.shapes.intern(Some((domain, index)), &vec![WILDCARD; fields.len()]);
            }
        }
        for pattern in file.rules.iter().flat_map(|rule| &rule.patterns) {
            all.add(names, pattern, None, is_used);
        }
        all.saturate(file, names)?;
        Ok(all)
    }

    /// Adds a pattern, and variants with one used variable replaced by a small value, so that
    /// the class tells that value. The first result is the pattern itself.
    fn add(
        &mut self,
        names: &Names,
        pattern: &Pattern,
        field: Option<DomainId>,
        is_used: &impl Fn(&Pattern) -> bool,
    ) -> Vec<Shape> {
        let Pattern::Constructor(name, fields, _) = pattern else {
            let values =
                field.filter(|_| is_used(pattern)).map(|domain| self.small_values(names, domain));
            return [WILDCARD].into_iter().chain(values.into_iter().flatten()).collect();
        };
        let constructor @ (domain, index) = names.constructor(name.symbol);
        let sorts = &names.fields[domain][index as usize];
        let variants: Vec<_> = fields
            .iter()
            .zip(sorts)
            .map(|(field, &sort)| self.add(names, field, Some(sort), is_used))
            .collect();
        let plain: Vec<Shape> = variants.iter().map(|variants| variants[0]).collect();
        let mut shapes = vec![self.shapes.intern(Some(constructor), &plain).0];
        for (position, variants) in variants.iter().enumerate() {
            for &variant in &variants[1..] {
                let mut fields = plain.clone();
                fields[position] = variant;
                shapes.push(self.shapes.intern(Some(constructor), &fields).0);
            }
        }
        shapes
    }

    /// All values of a small finite sort; of any other, its constants.
    fn small_values(&mut self, names: &Names, domain: DomainId) -> Vec<Shape> {
        if count_values(names, domain, 0).is_some() {
            return self.all_values(names, domain);
        }
        let constants = (0..).zip(&names.fields[domain]).filter(|(_, fields)| fields.is_empty());
        constants.map(|(index, _)| self.shapes.intern(Some((domain, index)), &[]).0).collect()
    }

    fn all_values(&mut self, names: &Names, domain: DomainId) -> Vec<Shape> {
        let mut values = Vec::new();
        for (index, fields) in (0..).zip(&names.fields[domain]) {
            let options: Vec<_> =
                fields.iter().map(|&field| self.all_values(names, field)).collect();
            let tuples = product(&options, MOST_VALUES).unwrap_or_default();
            values.extend(
                tuples.iter().map(|tuple| self.shapes.intern(Some((domain, index)), tuple).0),
            );
        }
        values
    }

    /// Applies every constructor to all known classes, until no class is new.
    fn saturate(&mut self, file: &File, names: &Names) -> Result<(), Box<Fault>> {
        let mut by_constructor: FxHashMap<Constructor, Vec<Shape>> = FxHashMap::default();
        for shape in self.shapes.ids().skip(1) {
            by_constructor
                .entry(self.shapes.head(shape).unwrap_or_default())
                .or_default()
                .push(shape);
        }
        let (mut known, mut room) = (FxHashMap::<Vec<Shape>, u32>::default(), limits::COMBINATIONS);
        loop {
            let count = known.len();
            self.tables = Table::default();
            for (domain, constructors) in names.fields.iter() {
                let mut tables = Vec::new();
                for (index, fields) in (0..).zip(constructors) {
                    let candidates = &by_constructor[&(domain, index)];
                    let options: Vec<Vec<u32>> = fields
                        .iter()
                        .map(|&field| (0..self.classes[field].len() as u32).collect())
                        .collect();
                    let cost = 1 + (candidates.len() * fields.len()) / 16;
                    let tuples = product(&options, room / cost)
                        .filter(|_| self.classes[domain].len() <= limits::CONSTANTS as usize);
                    let tuples = tuples.ok_or_else(|| too_many(file, domain))?;
                    room -= tuples.len() * cost;
                    let classify = |tuple: Vec<u32>| {
                        let fits = |&shape: &Shape| {
                            self.shapes
                                .list(shape)
                                .iter()
                                .zip(fields)
                                .zip(&tuple)
                                .all(|((&part, &sort), &class)| self.has(sort, class, part))
                        };
                        let shapes: Vec<Shape> = candidates.iter().copied().filter(fits).collect();
                        let class = *known.entry(shapes.clone()).or_insert_with(|| {
                            self.classes[domain].push(Class { constructor: index, shapes });
                            self.classes[domain].len() as u32 - 1
                        });
                        (tuple, class)
                    };
                    tables.push(tuples.into_iter().map(classify).collect());
                }
                self.tables.push(tables);
            }
            if known.len() == count {
                break;
            }
        }
        let Some((empty, _)) = self.classes.iter().find(|(_, classes)| classes.is_empty()) else {
            return Ok(());
        };
        let name = file.data[empty.index()].name;
        let message = format!("{} has no finite value", quoted(file.spelling(name)));
        Err(Fault::error(name.span, message, "give it a constructor to begin with, such as `Nil`")
            .into())
    }

    fn has(&self, domain: DomainId, class: u32, shape: Shape) -> bool {
        shape == WILDCARD
            || self.classes[domain][class as usize].shapes.binary_search(&shape).is_ok()
    }

    fn shape(&self, names: &Names, pattern: &Pattern) -> Shape {
        let Pattern::Constructor(name, fields, _) = pattern else { return WILDCARD };
        let fields: Vec<Shape> = fields.iter().map(|field| self.shape(names, field)).collect();
        self.shapes
            .lookup(Some(names.constructor(name.symbol)), &fields)
            .expect("every pattern was added")
    }

    /// Whether a constant matches a pattern of its sort.
    pub fn matches(&self, names: &Names, pattern: &Pattern, constant: u32) -> bool {
        match pattern {
            Pattern::Bind(_) => true,
            Pattern::Number(number, _) => *number == constant,
            Pattern::Constructor(name, ..) => {
                self.has(names.constructor(name.symbol).0, constant, self.shape(names, pattern))
            }
        }
    }

    /// A class as the most telling pattern that all its values match.
    pub fn name(&self, file: &File, class: &Class) -> String {
        self.merged(file, &class.shapes)
    }

    fn merged(&self, file: &File, shapes: &[Shape]) -> String {
        let shapes: Vec<Shape> =
            shapes.iter().copied().filter(|&shape| shape != WILDCARD).collect();
        let Some((domain, index)) = shapes.first().and_then(|&shape| self.shapes.head(shape))
        else {
            return "_".to_owned();
        };
        let mut text =
            file.spelling(file.data[domain.index()].constructors[index as usize].name).to_owned();
        for position in 0..self.shapes.list(shapes[0]).len() {
            let field = self.merged(
                file,
                &shapes.iter().map(|&shape| self.shapes.list(shape)[position]).collect::<Vec<_>>(),
            );
            text += &if field.contains(' ') { format!(" ({field})") } else { format!(" {field}") };
        }
        text
    }
}

/// How many values a sort has, if they are few and shallow.
fn count_values(names: &Names, domain: DomainId, depth: usize) -> Option<usize> {
    const DEEPEST: usize = 3;
    let few = |count: usize| (count <= MOST_VALUES).then_some(count);
    let of_constructor = |fields: &Vec<DomainId>| {
        few(fields.len()).filter(|&count| count == 0 || depth < DEEPEST)?;
        fields
            .iter()
            .try_fold(1, |count, &field| few(count * count_values(names, field, depth + 1)?))
    };
    names.fields[domain].iter().try_fold(0, |count, fields| few(count + of_constructor(fields)?))
}

/// Every way to take one of each, the last counting fastest. `None` if there are more than `most`.
fn product<T: Copy>(options: &[Vec<T>], most: usize) -> Option<Vec<Vec<T>>> {
    let count = options.iter().fold(1usize, |count, options| count.saturating_mul(options.len()));
    let tuple = |mut number: usize| {
        let mut tuple: Vec<T> = (options.iter().rev())
            .map(|options| {
                let choice = options[number % options.len()];
                number /= options.len();
                choice
            })
            .collect();
        tuple.reverse();
        tuple
    };
    (count <= most).then(|| (0..count).map(tuple).collect())
}

fn too_many(file: &File, domain: DomainId) -> Fault {
    let name = file.data[domain.index()].name;
    let message =
        format!("the patterns tell too many values of {} apart", quoted(file.spelling(name)));
    Fault::error(name.span, message, "use fewer fields, or shallower patterns")
}
