//! What each global name stands for.

use rustc_hash::FxHashMap;

use crate::hors::limits;
use crate::hors::scheme::{NonTerminalId, TerminalId};
use crate::hors::sort::DomainId;
use crate::hors::syntax::{File, Name, Pattern, Rule, Symbol, TermKind, is_capitalised};
use crate::ids::{Id, Table};
use crate::source::{Fault, Span, nearest, plural, quoted};

#[derive(Debug, Clone, Copy)]
pub enum Meaning {
    NonTerminal(NonTerminalId),
    Terminal(TerminalId),
    /// The constructor of that index in a declaration.
    Constructor(DomainId, u32),
}

pub struct Names {
    pub meanings: Table<Symbol, Option<Meaning>>,
    /// Each is named by the head of its first rule.
    pub nonterminals: Table<NonTerminalId, Name>,
    pub terminals: Table<TerminalId, TerminalName>,
    /// For each constructor of each declared sort, the sorts of its fields.
    pub fields: Table<DomainId, Vec<Vec<DomainId>>>,
}

pub struct TerminalName {
    pub name: Name,
    /// The number of children that the automaton gives it, and where.
    pub rank: Option<(u32, Span)>,
    in_automaton: bool,
    in_scheme: bool,
}

pub fn resolve(file: &File) -> Result<Names, Vec<Fault>> {
    let mut names = Names {
        meanings: Table::filled(file.symbols.len(), None),
        nonterminals: Table::default(),
        terminals: Table::default(),
        fields: Table::default(),
    };
    let mut faults = Vec::new();
    names.declare_constructors(file, &mut faults);
    names.declare_nonterminals(file, &mut faults);
    names.declare_ranks(file, &mut faults);
    names.check_left_sides(file, &mut faults);
    for term in file.terms.values() {
        let TermKind::Global(symbol) = term.kind else { continue };
        let name = Name { symbol, span: term.span };
        match names.meanings[symbol] {
            Some(Meaning::NonTerminal(_) | Meaning::Constructor(..)) => {}
            None if is_capitalised(file.spelling(name)) => {
                faults.push(names.undefined(file, name));
                if faults.len() >= limits::ERRORS {
                    break;
                }
            }
            _ => {
                let terminal = names.terminal(name);
                names.terminals[terminal].in_scheme = true;
            }
        }
    }
    super::unless_faulty(names, faults)
}

impl Names {
    pub fn meaning(&self, symbol: Symbol) -> Meaning {
        self.meanings[symbol].expect("every global name was resolved")
    }

    pub fn constructor(&self, symbol: Symbol) -> (DomainId, u32) {
        let Meaning::Constructor(domain, index) = self.meaning(symbol) else {
            unreachable!("patterns were checked")
        };
        (domain, index)
    }

    pub fn nonterminal(&self, rule: &Rule) -> NonTerminalId {
        let Meaning::NonTerminal(head) = self.meaning(rule.head.symbol) else {
            unreachable!("heads were checked")
        };
        head
    }

    fn declare_constructors(&mut self, file: &File, faults: &mut Vec<Fault>) {
        let twice = |name: Name, first: Name| {
            let message = format!("{} is declared twice", quoted(file.spelling(name)));
            Fault::error(name.span, message, "rename one of them")
                .with(first.span, "first declared here")
        };
        let mut sorts: FxHashMap<Symbol, DomainId> = FxHashMap::default();
        for (domain, declaration) in (0..).map(DomainId).zip(&file.data) {
            faults.extend(
                sorts
                    .insert(declaration.name.symbol, domain)
                    .map(|first| twice(declaration.name, file.data[first.index()].name)),
            );
            if declaration.constructors.len() > limits::CONSTANTS as usize {
                let hint = format!("a data sort has at most {} constants", limits::CONSTANTS);
                faults.push(Fault::error(declaration.name.span, "this sort is too large", hint));
            }
            for (index, constructor) in (0..).zip(&declaration.constructors) {
                if let Some(Meaning::Constructor(domain, index)) = self.meanings
                    [constructor.name.symbol]
                    .replace(Meaning::Constructor(domain, index))
                {
                    faults.push(twice(
                        constructor.name,
                        file.data[domain.index()].constructors[index as usize].name,
                    ));
                }
            }
        }
        let mut sort = |&field: &Name| {
            sorts.get(&field.symbol).copied().unwrap_or_else(|| {
                let message =
                    format!("{} is not a declared data sort", quoted(file.spelling(field)));
                faults.push(Fault::error(
                    field.span,
                    message,
                    "a constructor is followed by the sorts of its fields; is a `|` missing?",
                ));
                DomainId(0)
            })
        };
        for declaration in &file.data {
            self.fields.push(
                declaration
                    .constructors
                    .iter()
                    .map(|constructor| constructor.fields.iter().map(&mut sort).collect())
                    .collect(),
            );
        }
    }

    fn check_left_sides(&self, file: &File, faults: &mut Vec<Fault>) {
        file.rules
            .iter()
            .flat_map(|rule| &rule.patterns)
            .for_each(|pattern| self.check_pattern(file, pattern, faults));
        for &binder in file.binders.values().filter(|_| !file.data.is_empty()) {
            if let Some(Meaning::Constructor(..)) = self.meanings[binder.symbol] {
                let message = format!(
                    "the parameter {} has the name of a constant",
                    quoted(file.spelling(binder))
                );
                faults.push(Fault::error(
                    binder.span,
                    message,
                    "rename it; to match on a constant, give that a capital",
                ));
            }
        }
    }

    fn check_pattern(&self, file: &File, pattern: &Pattern, faults: &mut Vec<Fault>) {
        let Pattern::Constructor(name, fields, span) = pattern else { return };
        let spelling = quoted(file.spelling(*name));
        let Some(Meaning::Constructor(domain, index)) = self.meanings[name.symbol] else {
            let hint = "a parameter's name begins with a small letter, and constructors are declared in `%BEGIND`; or is `->` missing?";
            return faults.push(Fault::error(
                name.span,
                format!("{spelling} is no constructor"),
                hint,
            ));
        };
        let declared = self.fields[domain][index as usize].len();
        if fields.len() != declared {
            let message = format!(
                "{spelling} has {}, but this pattern gives it {}",
                plural(declared, "field"),
                fields.len()
            );
            faults.push(Fault::error(
                *span,
                message,
                "put a constructor in brackets with one pattern for each field",
            ));
        }
        fields.iter().for_each(|field| self.check_pattern(file, field, faults));
    }

    fn declare_nonterminals(&mut self, file: &File, faults: &mut Vec<Fault>) {
        for rule in &file.rules {
            let meaning = &mut self.meanings[rule.head.symbol];
            match meaning {
                None => *meaning = Some(Meaning::NonTerminal(self.nonterminals.push(rule.head))),
                Some(Meaning::Constructor(..)) => {
                    faults.push(misused(file, rule.head, "have a rule"))
                }
                Some(_) => {}
            }
        }
    }

    fn declare_ranks(&mut self, file: &File, faults: &mut Vec<Fault>) {
        for (name, arity) in file.stated_arities() {
            if let Some(Meaning::Constructor(..)) = self.meanings[name.symbol] {
                faults.push(misused(file, name, "label a node of the tree"));
                continue;
            }
            let terminal = self.terminal(name);
            let terminal = &mut self.terminals[terminal];
            terminal.in_automaton = true;
            match (arity, terminal.rank) {
                (Some(arity), None) => terminal.rank = Some((arity, name.span)),
                (Some(arity), Some((first, span))) if arity != first => {
                    let children = |count: u32| plural(count as usize, "child");
                    let (terminal, here) = (quoted(file.spelling(name)), children(arity));
                    let message = format!("{terminal} has {here} here, but {first} elsewhere");
                    let hint = "give one state for each child, the same number every time";
                    let fault = Fault::error(name.span, message, hint);
                    faults.push(fault.with(span, format!("here it has {}", children(first))));
                }
                _ => {}
            }
        }
    }

    fn terminal(&mut self, name: Name) -> TerminalId {
        if let Some(Meaning::Terminal(terminal)) = self.meanings[name.symbol] {
            return terminal;
        }
        let entry = TerminalName { name, rank: None, in_automaton: false, in_scheme: false };
        let terminal = self.terminals.push(entry);
        self.meanings[name.symbol] = Some(Meaning::Terminal(terminal));
        terminal
    }

    fn undefined(&self, file: &File, name: Name) -> Fault {
        let spelling = file.spelling(name);
        let defined = self.meanings.iter().filter(|(_, meaning)| meaning.is_some());
        let hint = match nearest(spelling, defined.map(|(symbol, _)| file.symbols[symbol])) {
            Some(other) => format!("did you mean {}?", quoted(other)),
            None => "add a rule for it; a terminal's name begins with a small letter".to_owned(),
        };
        Fault::error(name.span, format!("{} has no rule", quoted(spelling)), hint)
    }

    /// Any small name is a terminal, so a slip of the finger quietly makes one that is rejected.
    pub fn likely_misspellings(&self, file: &File) -> Vec<Fault> {
        let unused = || self.terminals.values().filter(|terminal| !terminal.in_scheme);
        let unread = self.terminals.values().filter(|terminal| !terminal.in_automaton);
        let warn = |terminal: &TerminalName| {
            let spelling = file.spelling(terminal.name);
            let other = nearest(spelling, unused().map(|other| file.spelling(other.name)))?;
            let message = format!("the automaton never reads {}, so rejects it", quoted(spelling));
            Some(Fault::warning(
                terminal.name.span,
                message,
                format!("did you mean {}?", quoted(other)),
            ))
        };
        unread.take(limits::ERRORS).filter_map(warn).collect()
    }
}

fn misused(file: &File, constant: Name, action: &str) -> Fault {
    let message =
        format!("{} is a data constant, so it cannot {action}", quoted(file.spelling(constant)));
    Fault::error(constant.span, message, "give the constant another name")
}
