//! Each function body as straight code that computes types.
//!
//! An instruction writes the register with its own number, and jumps go only forwards. So going back
//! to a fork undoes nothing, and the registers of a path are its whole typing derivation.

use rustc_hash::FxHashMap;

use crate::boolean::sorts::Field;
use crate::boolean::syntax::{FunId, Kind, Operator, Program, Statement, TermId, VarId};
use crate::boolean::types::{Flows, Ty, Types};
use crate::ids::{Run, Table, id};

id!(BodyId);
id!(
    /// An application whose function is not named outright.
    SiteId
);

pub type Register = u32;

/// A [`Run`] is a stretch of the body's `operands`.
#[derive(Debug, Clone, Copy)]
pub enum Instruction {
    /// A free variable, the parameter, or the value of a choice or an `if`. It is never run.
    Slot,
    Constant(Ty),
    Not(Register),
    And(Register, Register),
    Or(Register, Register),
    /// Adds a component to a packed tuple, with its shift.
    Pack(Register, Register, u32),
    Unpack(Register, Field),
    Tuple(Run),
    Project(Register, u32),
    /// Goes to the instruction if the register is false.
    Unless(Register, u32),
    /// Ends a branch: moves its value to the slot, and goes on after that.
    Leave(Register, u32),
    Assume(Register),
    Fail,
    Diverge,
    Return(Register),
    /// The operands are where the branches begin.
    Choose(Run),
    Function(FunId),
    /// The operands are the free variables.
    Lambda(BodyId, Run),
    Call(FunId, Register),
    Apply(Register, Register, SiteId),
}

/// The main term, or the body of a λ-abstraction.
#[derive(Debug, Default)]
pub struct Body {
    pub term: TermId,
    pub parameter: Option<VarId>,
    /// The first registers hold these, and the next the argument.
    pub free: Vec<VarId>,
    pub instructions: Vec<Instruction>,
    pub operands: Vec<u32>,
    /// The last instruction that reads each register.
    pub last_use: Vec<u32>,
    /// The registers that do not follow from earlier ones. A derivation has to record them.
    pub decisions: Vec<Register>,
}

/// The definitions come first, so a [`FunId`] is its body's number, and then the main term.
#[derive(Debug, Default)]
pub struct Code {
    pub bodies: Table<BodyId, Body>,
    pub main: BodyId,
    /// The functions that 0-CFA lets each site call.
    pub callees: Table<SiteId, Vec<BodyId>>,
    /// Whether a definition is used other than by being called.
    pub escapes: Table<FunId, bool>,
    /// Where each term leaves its type.
    pub registers: Table<TermId, Register>,
    /// The instruction that picks the branch of each choice.
    pub choosers: FxHashMap<TermId, Register>,
    pub lambdas: FxHashMap<TermId, BodyId>,
}

struct Compiler<'a> {
    program: &'a Program,
    flows: &'a Flows,
    code: &'a mut Code,
    body: Body,
    variables: FxHashMap<VarId, Register>,
}

impl Code {
    pub fn compile(program: &Program, flows: &Flows) -> Code {
        let mut code = Code {
            escapes: Table::filled(program.functions.len(), false),
            registers: Table::filled(program.terms.len(), 0),
            ..Code::default()
        };
        let locals = program.terms.ids().filter(|&term| program.lambda(term).is_some());
        for lambda in program.functions.values().map(|function| function.lambda) {
            code.declare(program, lambda);
        }
        code.main = code.bodies.push(Body { term: program.main, ..Body::default() });
        locals.for_each(|lambda| code.declare(program, lambda));
        for id in code.bodies.ids() {
            let body = std::mem::take(&mut code.bodies[id]);
            let variables = FxHashMap::default();
            code.bodies[id] =
                Compiler { program, flows, code: &mut code, body, variables }.finish();
        }
        code
    }

    fn declare(&mut self, program: &Program, lambda: TermId) {
        self.lambdas.entry(lambda).or_insert_with(|| {
            let (parameter, term) = program.lambda(lambda).expect("it is a λ-abstraction");
            let (parameter, free) = (Some(parameter), program.free_variables(lambda));
            self.bodies.push(Body { term, parameter, free, ..Body::default() })
        });
    }

    /// The definition that a body belongs to, unless it is local or the main term.
    pub fn function(&self, body: BodyId) -> Option<FunId> {
        (body < self.main).then_some(FunId(body.0))
    }
}

/// Where a path stands after the instructions that need no more than its registers.
pub enum Halt {
    /// At an instruction that makes a decision.
    Decision,
    Result(Ty),
    Diverged,
}

impl Body {
    pub fn start(&self) -> usize {
        self.free.len() + 1
    }

    pub fn operands(&self, run: Run) -> &[u32] {
        &self.operands[run.range()]
    }

    /// Runs from `at` until it halts, and leaves `at` there. Counts the instructions that it skips.
    #[inline(always)]
    pub fn advance(
        &self,
        at: &mut usize,
        skipped: &mut usize,
        registers: &mut [Ty],
        types: &mut Types,
    ) -> Halt {
        loop {
            let read = |register: Register| registers[register as usize].0;
            let value = match self.instructions[*at] {
                Instruction::Constant(ty) => ty.0,
                Instruction::Not(a) => read(a) ^ 1,
                Instruction::And(a, b) => read(a) & read(b),
                Instruction::Or(a, b) => read(a) | read(b),
                Instruction::Pack(rest, part, shift) => read(rest) | read(part) << shift,
                Instruction::Unpack(tuple, field) => read(tuple) >> field.shift & field.mask,
                Instruction::Tuple(parts) => self.tuple(parts, registers, types).0,
                Instruction::Project(tuple, index) => {
                    types.wide_parts(Ty(read(tuple)))[index as usize].0
                }
                Instruction::Unless(condition, _) if read(condition) == 1 => 1,
                Instruction::Unless(_, otherwise) => {
                    (*skipped, *at) = (*skipped + otherwise as usize - *at, otherwise as usize);
                    continue;
                }
                Instruction::Leave(value, slot) => {
                    (*skipped, *at) = (*skipped + slot as usize - *at, slot as usize);
                    read(value)
                }
                Instruction::Assume(condition) if read(condition) == 1 => 1,
                Instruction::Assume(_) | Instruction::Diverge => return Halt::Diverged,
                Instruction::Fail => return Halt::Result(Ty::FAIL),
                Instruction::Return(value) => return Halt::Result(Ty(read(value))),
                _ => return Halt::Decision,
            };
            registers[*at] = Ty(value);
            *at += 1;
        }
    }

    #[inline(never)]
    fn tuple(&self, parts: Run, registers: &[Ty], types: &mut Types) -> Ty {
        types.wide_tuple(&self.read(parts, registers))
    }

    pub fn read(&self, operands: Run, registers: &[Ty]) -> smallvec::SmallVec<[Ty; 16]> {
        self.operands(operands).iter().map(|&register| registers[register as usize]).collect()
    }

    /// Where a path goes on after making this decision.
    #[inline]
    pub fn after(&self, at: usize, decision: Ty) -> usize {
        match self.instructions[at] {
            Instruction::Choose(branches) => self.operands(branches)[decision.0 as usize] as usize,
            _ => at + 1,
        }
    }
}

impl Compiler<'_> {
    fn finish(mut self) -> Body {
        for variable in self.body.free.clone().into_iter().map(Some).chain([self.body.parameter]) {
            let slot = self.emit(Instruction::Slot, &[]);
            self.variables.extend(variable.map(|variable| (variable, slot)));
        }
        let result = self.term(self.body.term);
        self.emit(Instruction::Return(result), &[result]);
        self.body
    }

    fn next(&self) -> Register {
        self.body.instructions.len() as Register
    }

    fn emit(&mut self, instruction: Instruction, reads: &[Register]) -> Register {
        use Instruction::{Apply, Call, Choose, Function, Lambda};
        let register = self.next();
        reads.iter().for_each(|&read| self.body.last_use[read as usize] = register);
        if matches!(instruction, Choose(_) | Function(_) | Lambda(..) | Call(..) | Apply(..)) {
            self.body.decisions.push(register);
        }
        self.body.instructions.push(instruction);
        self.body.last_use.push(register);
        register
    }

    fn term(&mut self, id: TermId) -> Register {
        let program = self.program;
        let register = match &program.terms[id].kind {
            Kind::Bool(value) => self.emit(Instruction::Constant(Ty(u32::from(*value))), &[]),
            Kind::Variable(variable) => self.variables[variable],
            Kind::Function(function) => {
                self.code.escapes[*function] = true;
                self.emit(Instruction::Function(*function), &[])
            }
            Kind::Lambda(..) => self.lambda(self.code.lambdas[&id]),
            Kind::Not(operand) => {
                let operand = self.term(*operand);
                self.emit(Instruction::Not(operand), &[operand])
            }
            Kind::Operation(operator, operands) => self.operation(*operator, operands),
            Kind::Tuple(parts) => self.tuple(program.sorts.fields(program.sort(id)), parts),
            Kind::Project(index, whole) => {
                let tuple = self.term(*whole);
                let field = program.sorts.fields(program.sort(*whole)).get(*index as usize);
                let unpack = field.map(|&field| Instruction::Unpack(tuple, field));
                self.emit(unpack.unwrap_or(Instruction::Project(tuple, *index)), &[tuple])
            }
            Kind::Apply(function, argument) => self.application(*function, *argument),
            Kind::Choice(branches) => {
                let chooser = self.emit(Instruction::Choose(Run::default()), &[]);
                let (starts, slot) = self.branches(branches);
                let starts = Run::append(&mut self.body.operands, starts);
                self.body.instructions[chooser as usize] = Instruction::Choose(starts);
                self.code.choosers.insert(id, chooser);
                slot
            }
            Kind::If([condition, branches @ ..]) => {
                let condition = self.term(*condition);
                let test = self.emit(Instruction::Slot, &[condition]);
                let (starts, slot) = self.branches(branches);
                self.body.instructions[test as usize] = Instruction::Unless(condition, starts[1]);
                slot
            }
            Kind::Block(statements, result) => {
                statements.iter().for_each(|&statement| self.statement(statement));
                self.term(*result)
            }
            Kind::Fail => self.emit(Instruction::Fail, &[]),
            Kind::Omega => self.emit(Instruction::Diverge, &[]),
        };
        self.code.registers[id] = register;
        register
    }

    fn statement(&mut self, statement: Statement) {
        let value = self.term(statement.term());
        if let Statement::Let(variable, _) = statement {
            self.variables.insert(variable, value);
        } else {
            self.emit(Instruction::Assume(value), &[value]);
        }
    }

    fn lambda(&mut self, inner: BodyId) -> Register {
        let free: Vec<_> = self.code.bodies[inner].free.iter().map(|x| self.variables[x]).collect();
        let operands = Run::append(&mut self.body.operands, free.iter().copied());
        self.emit(Instruction::Lambda(inner, operands), &free)
    }

    fn operation(&mut self, operator: Operator, operands: &[TermId]) -> Register {
        let combine = if operator == Operator::And { Instruction::And } else { Instruction::Or };
        let first = self.term(operands[0]);
        operands[1..].iter().fold(first, |so_far, &operand| {
            let next = self.term(operand);
            self.emit(combine(so_far, next), &[so_far, next])
        })
    }

    fn tuple(&mut self, fields: &[Field], parts: &[TermId]) -> Register {
        if fields.len() < parts.len() {
            let parts: Vec<Register> = parts.iter().map(|&part| self.term(part)).collect();
            let operands = Run::append(&mut self.body.operands, parts.iter().copied());
            return self.emit(Instruction::Tuple(operands), &parts);
        }
        let empty = self.emit(Instruction::Constant(Ty(0)), &[]);
        parts.iter().zip(fields).fold(empty, |so_far, (&part, field)| {
            let part = self.term(part);
            self.emit(Instruction::Pack(so_far, part, field.shift), &[so_far, part])
        })
    }

    /// A call by name reads one arrow of Γ, so it need not be redone when the others change.
    fn application(&mut self, function: TermId, argument: TermId) -> Register {
        if let Kind::Function(named) = self.program.terms[function].kind {
            let argument = self.term(argument);
            return self.emit(Instruction::Call(named, argument), &[argument]);
        }
        let callees = self.flows.terms[function].iter().map(|lambda| self.code.lambdas[lambda]);
        let site = self.code.callees.push(callees.collect());
        let (function, argument) = (self.term(function), self.term(argument));
        self.emit(Instruction::Apply(function, argument, site), &[function, argument])
    }

    /// Returns where each branch begins, and the slot where they meet.
    fn branches(&mut self, branches: &[TermId]) -> (Vec<u32>, Register) {
        let (mut starts, mut ends) = (Vec::new(), Vec::new());
        for &branch in branches {
            starts.push(self.next());
            let value = self.term(branch);
            ends.push((self.emit(Instruction::Slot, &[value]), value));
        }
        let slot = self.emit(Instruction::Slot, &[]);
        for (end, value) in ends {
            self.body.instructions[end as usize] = Instruction::Leave(value, slot);
        }
        (starts, slot)
    }
}
