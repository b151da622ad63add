//! The scheme as straight-line code: for each non-terminal, operations on numbered slots.
//!
//! The first slots hold the parameters, and each operation fills the next. Equal subterms share a
//! slot. A terminal that lacks arguments calls a function `a' x1 … xn → a x1 … xn`, so the rest of
//! the engine meets only saturated terminals.

use crate::hors::scheme::{Head, NodeId, NonTerminalId, Scheme, TerminalId};
use crate::hors::sort::{SortId, Sorts};
use crate::ids::{Id, Interner, Run, Table, id};

id!(
    /// A non-terminal with the same number, or after those a terminal's function.
    FunctionId
);
id!(OpId);

pub type Slot = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Call(FunctionId),
    /// Applies a parameter.
    Apply(Slot),
    Terminal(TerminalId),
    Constant(u32),
    Case,
}

#[derive(Clone, Copy)]
pub struct Op {
    pub kind: Kind,
    operands: Run,
    /// How many more arguments the result takes; 0 at ground sort.
    pub missing: u32,
    pub sort: SortId,
}

pub struct Function {
    pub arity: u32,
    pub ops: Run,
    /// The slot of each rule's body.
    bodies: Run,
    params: Run,
    pub has_case: bool,
}

#[derive(Default)]
pub struct Program {
    pub functions: Table<FunctionId, Function>,
    pub ops: Table<OpId, Op>,
    slots: Vec<Slot>,
    param_sorts: Vec<SortId>,
}

impl Function {
    pub fn slots(&self) -> usize {
        (self.arity + self.ops.len) as usize
    }

    /// The operation that fills a slot, unless it is a parameter's.
    #[inline]
    pub fn op(&self, slot: Slot) -> Option<OpId> {
        slot.checked_sub(self.arity).map(|index| OpId(self.ops.start + index))
    }

    /// Each operation with the slot that it fills.
    #[inline]
    pub fn code(&self) -> impl DoubleEndedIterator<Item = (usize, OpId)> + use<> {
        (self.arity as usize..self.slots())
            .zip(self.ops.range())
            .map(|(slot, op)| (slot, OpId::from_index(op)))
    }
}

impl Program {
    pub const START: FunctionId = FunctionId(Scheme::START.0);

    pub fn compile(scheme: &Scheme) -> Program {
        let mut compiler = Compiler {
            scheme,
            program: Program::default(),
            shared: Interner::default(),
            slots: Table::filled(scheme.nodes.len(), 0),
            wrappers: Table::filled(scheme.terminals.len(), None),
            wrapped: Vec::new(),
        };
        scheme.nonterminals.ids().for_each(|nonterminal| compiler.nonterminal(nonterminal));
        let Compiler { mut program, wrapped, .. } = compiler;
        wrapped.into_iter().for_each(|a| program.add_wrapper(a, scheme.terminals[a].arity));
        program
    }

    #[inline]
    pub fn operands(&self, op: &Op) -> &[Slot] {
        &self.slots[op.operands.range()]
    }

    #[inline]
    pub fn bodies(&self, function: &Function) -> &[Slot] {
        &self.slots[function.bodies.range()]
    }

    pub fn param_sorts(&self, function: &Function) -> &[SortId] {
        &self.param_sorts[function.params.range()]
    }

    fn add_wrapper(&mut self, terminal: TerminalId, arity: u32) {
        let operands = Run::append(&mut self.slots, 0..arity);
        let op = self.ops.push(Op {
            kind: Kind::Terminal(terminal),
            operands,
            missing: 0,
            sort: Sorts::TREE,
        });
        let bodies = Run::append(&mut self.slots, [arity]);
        let params = Run::append(&mut self.param_sorts, (0..arity).map(|_| Sorts::TREE));
        self.functions.push(Function {
            arity,
            ops: Run { start: op.0, len: 1 },
            bodies,
            params,
            has_case: false,
        });
    }

    /// Numbers the functions so that, cycles aside, each comes after those that it mentions.
    pub fn dependency_ranks(&self) -> Table<FunctionId, u32> {
        const UNSEEN: u32 = u32::MAX;
        let mut ranks = Table::filled(self.functions.len(), UNSEEN);
        let mut path = vec![(Program::START, self.functions[Program::START].ops.range())];
        ranks[Program::START] = 0;
        let mut finished = 0;
        while let Some((function, ops)) = path.last_mut() {
            match ops.next().map(|op| self.ops[OpId::from_index(op)].kind) {
                Some(Kind::Call(callee)) if ranks[callee] == UNSEEN => {
                    ranks[callee] = 0;
                    path.push((callee, self.functions[callee].ops.range()));
                }
                Some(_) => {}
                None => {
                    ranks[*function] = finished;
                    finished += 1;
                    path.pop();
                }
            }
        }
        ranks
    }
}

struct Compiler<'a> {
    scheme: &'a Scheme,
    program: Program,
    shared: Interner<OpId, (NonTerminalId, Kind, SortId), Slot>,
    slots: Table<NodeId, Slot>,
    wrappers: Table<TerminalId, Option<FunctionId>>,
    wrapped: Vec<TerminalId>,
}

impl Compiler<'_> {
    fn nonterminal(&mut self, owner: NonTerminalId) {
        let scheme = self.scheme;
        let (arity, first) = (scheme.arity(owner) as u32, self.program.ops.len());
        let (mut operands, mut has_case) = (Vec::new(), false);
        for id in scheme.rules_of(owner).flat_map(|rule| rule.nodes.ids::<NodeId>()) {
            let node = &scheme.nodes[id];
            let missing = scheme.sorts.arity(node.sort);
            let kind = match node.head {
                Head::Param(position) if node.args.len == 0 => {
                    self.slots[id] = position;
                    continue;
                }
                Head::Param(position) => Kind::Apply(position),
                Head::NonTerminal(callee) => Kind::Call(FunctionId(callee.0)),
                Head::Terminal(terminal) if missing > 0 => Kind::Call(self.wrapper(terminal)),
                Head::Terminal(terminal) => Kind::Terminal(terminal),
                Head::Constant(constant) => Kind::Constant(constant),
                Head::Case => Kind::Case,
            };
            has_case |= kind == Kind::Case;
            operands.clear();
            operands.extend(scheme.args(id).iter().map(|&arg| self.slots[arg]));
            let (op, is_new) = self.shared.intern((owner, kind, node.sort), &operands);
            if is_new {
                let operands = Run::append(&mut self.program.slots, operands.iter().copied());
                self.program.ops.push(Op { kind, operands, missing, sort: node.sort });
            }
            self.slots[id] = arity + (op.index() - first) as u32;
        }
        let program = &mut self.program;
        let bodies = Run::append(
            &mut program.slots,
            scheme.rules_of(owner).map(|rule| self.slots[rule.body()]),
        );
        let params = Run::append(
            &mut program.param_sorts,
            scheme.sorts.params(scheme.nonterminals[owner].sort),
        );
        let ops = Run::between(first, program.ops.len());
        program.functions.push(Function { arity, ops, bodies, params, has_case });
    }

    fn wrapper(&mut self, terminal: TerminalId) -> FunctionId {
        *self.wrappers[terminal].get_or_insert_with(|| {
            self.wrapped.push(terminal);
            FunctionId::from_index(self.scheme.nonterminals.len() + self.wrapped.len() - 1)
        })
    }
}
