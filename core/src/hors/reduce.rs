//! Call-by-name reduction to the next terminal (Section 2 of the traversal paper), on closures.

use super::scheme::{Head, NodeId, NonTerminalId, RuleId, Scheme, TerminalId};
use crate::ids::{Interner, id};

id!(FrameId);

/// A node of a rule, with the arguments of one call of that rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Closure {
    node: NodeId,
    frame: FrameId,
}

/// A closed term of ground sort, on its way to a terminal.
#[derive(Debug, Clone)]
pub struct Thread {
    pub focus: Focus,
    /// The cases that wait for their scrutinee, innermost last.
    cases: Vec<Closure>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Focus {
    Term(Closure),
    Call(NonTerminalId, FrameId),
}

pub enum Event {
    /// A rule was used, or a case took its branch.
    Reduced,
    /// The non-terminal has several rules: [`Machine::choose`] must pick one.
    Choice(NonTerminalId),
    Terminal {
        terminal: TerminalId,
        node: NodeId,
        children: Vec<Thread>,
    },
}

pub struct Machine<'a> {
    scheme: &'a Scheme,
    frames: Interner<FrameId, (), Closure>,
    /// The pending arguments, the first on top.
    stack: Vec<Closure>,
}

impl Thread {
    fn new(focus: Focus) -> Self {
        Thread { focus, cases: Vec::new() }
    }

    /// Whether this thread, reached from `earlier` without a choice, is where that one was.
    pub fn repeats(&self, earlier: &Thread) -> bool {
        self.focus == earlier.focus && self.cases == earlier.cases
    }
}

impl<'a> Machine<'a> {
    pub fn new(scheme: &'a Scheme) -> Self {
        Machine { scheme, frames: Interner::default(), stack: Vec::new() }
    }

    pub fn start(&mut self) -> Thread {
        Thread::new(Focus::Call(Scheme::START, self.frames.intern((), &[]).0))
    }

    /// Takes one step. The second result is the work that it took.
    pub fn step(&mut self, thread: &mut Thread) -> (Event, usize) {
        let mut closure = match thread.focus {
            Focus::Term(closure) => closure,
            Focus::Call(f, _) if self.scheme.nonterminals[f].rules.len > 1 => {
                return (Event::Choice(f), 1);
            }
            Focus::Call(..) => {
                self.choose(thread, 0);
                return (Event::Reduced, 1);
            }
        };
        self.stack.clear();
        let mut work = 0;
        loop {
            let (node, args) = (&self.scheme.nodes[closure.node], self.scheme.args(closure.node));
            work += 1 + args.len();
            if node.head != Head::Case {
                for &arg in args.iter().rev() {
                    self.stack.push(self.close(arg, closure.frame));
                }
            }
            thread.focus = match node.head {
                Head::Param(position) => {
                    closure = self.frames.list(closure.frame)[position as usize];
                    continue;
                }
                Head::Terminal(terminal) => {
                    let children = self.stack.iter().rev().map(|&c| Thread::new(Focus::Term(c)));
                    let (node, children) = (closure.node, children.collect());
                    return (Event::Terminal { terminal, node, children }, work);
                }
                Head::NonTerminal(f) => {
                    self.stack.reverse();
                    Focus::Call(f, self.frames.intern((), &self.stack).0)
                }
                Head::Case => {
                    thread.cases.push(closure);
                    Focus::Term(self.close(args[0], closure.frame))
                }
                Head::Constant(constant) => {
                    let case = thread.cases.pop().expect("only a case evaluates data");
                    let branch = self.scheme.args(case.node)[1 + constant as usize];
                    Focus::Term(self.close(branch, case.frame))
                }
            };
            return (Event::Reduced, work);
        }
    }

    /// Uses the non-terminal's rule of that index, which must exist.
    pub fn choose(&self, thread: &mut Thread, index: u32) {
        if let Focus::Call(f, frame) = thread.focus {
            let rule = RuleId(self.scheme.nonterminals[f].rules.start + index);
            thread.focus = Focus::Term(Closure { node: self.scheme.rules[rule].body(), frame });
        }
    }

    /// A bare parameter is passed on as it came, so that no chain of variables builds up.
    fn close(&self, node: NodeId, frame: FrameId) -> Closure {
        match self.scheme.nodes[node].head {
            Head::Param(position) if self.scheme.args(node).is_empty() => {
                self.frames.list(frame)[position as usize]
            }
            _ => Closure { node, frame },
        }
    }
}
