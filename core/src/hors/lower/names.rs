//! What each global name stands for.

use crate::hors::limits;
use crate::hors::scheme::{NonTerminalId, TerminalId};
use crate::hors::sort::DomainId;
use crate::hors::syntax::{File, Name, Symbol, Target, TermKind, is_capitalised};
use crate::ids::{Id, Table};
use crate::source::{Fault, Span, nearest, plural, quoted};

#[derive(Debug, Clone, Copy)]
pub enum Meaning {
    NonTerminal(NonTerminalId),
    Terminal(TerminalId),
    Constant(DomainId, u32),
}

pub struct Names {
    pub meanings: Table<Symbol, Option<Meaning>>,
    /// Each is named by the head of its first rule.
    pub nonterminals: Table<NonTerminalId, Name>,
    pub terminals: Table<TerminalId, TerminalName>,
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
    };
    let mut faults = Vec::new();
    names.declare_constants(file, &mut faults);
    names.declare_nonterminals(file, &mut faults);
    names.declare_ranks(file, &mut faults);
    for term in file.terms.values() {
        let TermKind::Global(symbol) = term.kind else { continue };
        let name = Name { symbol, span: term.span };
        match names.meanings[symbol] {
            Some(Meaning::NonTerminal(_) | Meaning::Constant(..)) => {}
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

    fn declare_constants(&mut self, file: &File, faults: &mut Vec<Fault>) {
        for (domain, declaration) in file.data.iter().enumerate() {
            if declaration.constants.len() > limits::CONSTANTS as usize {
                let hint = format!("a data sort has at most {} constants", limits::CONSTANTS);
                faults.push(Fault::error(declaration.name.span, "this sort is too large", hint));
            }
            for (index, &constant) in declaration.constants.iter().enumerate() {
                let meaning = Meaning::Constant(DomainId::from_index(domain), index as u32);
                if let Some(Meaning::Constant(domain, index)) =
                    self.meanings[constant.symbol].replace(meaning)
                {
                    let first = file.data[domain.index()].constants[index as usize];
                    let message = format!("{} is declared twice", quoted(file.spelling(constant)));
                    let fault = Fault::error(constant.span, message, "rename one of them");
                    faults.push(fault.with(first.span, "first declared here"));
                }
            }
        }
    }

    fn declare_nonterminals(&mut self, file: &File, faults: &mut Vec<Fault>) {
        for rule in &file.rules {
            let meaning = &mut self.meanings[rule.head.symbol];
            match meaning {
                None => *meaning = Some(Meaning::NonTerminal(self.nonterminals.push(rule.head))),
                Some(Meaning::Constant(..)) => faults.push(misused(file, rule.head, "have a rule")),
                Some(_) => {}
            }
        }
    }

    fn declare_ranks(&mut self, file: &File, faults: &mut Vec<Fault>) {
        let ranks = file.ranks.iter().map(|rank| (rank.terminal, Some(rank.arity)));
        let transitions = file.transitions.iter().map(|transition| match &transition.target {
            Target::States(states) => (transition.terminal, Some(states.len() as u32)),
            Target::Formula(_) => (transition.terminal, None),
        });
        for (name, arity) in ranks.chain(transitions) {
            if let Some(Meaning::Constant(..)) = self.meanings[name.symbol] {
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
