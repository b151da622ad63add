//! (Cst): the types of the operators. They are precise where arithmetic is linear. Of a product of two
//! variables, or a division by one, only signs and sizes are known.

use super::Rules;
use super::obligations::Premise;
use crate::programs::simple::Primitive;
use crate::refinement::formula::{Op, Term};

const ZERO: Term = Term::Int(0);

fn compare(op: Op, left: &Term, right: &Term) -> Term {
    op.of([left.clone(), right.clone()])
}

/// |small| ≤ |large|, or |small| < |large|.
fn within(op: Op, small: &Term, large: &Term) -> Term {
    let minus = |term: &Term| Op::Sub.of([term.clone()]);
    let below =
        |bound: &Term| Term::all([compare(op, small, bound), compare(op, &minus(small), bound)]);
    Term::any([below(large), below(&minus(large))])
}

/// `result` has the sign of the product of `a` and `b`, or is 0.
fn signed(result: &Term, a: &Term, b: &Term) -> Term {
    let agree = compare(Op::Ge, a, &ZERO).equals(compare(Op::Ge, b, &ZERO));
    Term::all([
        agree.clone().implies(compare(Op::Ge, result, &ZERO)),
        agree.negated().implies(compare(Op::Le, result, &ZERO)),
    ])
}

impl Rules<'_> {
    pub(super) fn primitive(&mut self, primitive: Primitive, operands: &[Term]) -> Term {
        let term = match (primitive, operands) {
            (Primitive::Not, [only]) => only.clone().negated(),
            (Primitive::Compare("<>"), [a, b]) => compare(Op::Eq, a, b).negated(),
            (Primitive::Arithmetic("*"), [a, b])
                if !matches!((a, b), (Term::Int(_), _) | (_, Term::Int(_))) =>
            {
                self.product(a, b)
            }
            (Primitive::Arithmetic(name @ ("/" | "mod")), [a, b]) => {
                self.division(a, b)[usize::from(name == "mod")].clone()
            }
            (Primitive::Compare(name) | Primitive::Arithmetic(name), [a, b]) => {
                compare(Op::named(name).expect("SMT-LIB spells it alike"), a, b)
            }
            (Primitive::AnyBool | Primitive::AnyInt, _) => self.choice(operands.first()),
            _ => unreachable!("lists have been encoded"),
        };
        let is_constant = operands.iter().all(|operand| matches!(operand, Term::Int(_)));
        match is_constant.then(|| term.value(&|_| None)).flatten() {
            Some(value) if self.out.is_bool(&term) => Term::Bool(value == 1),
            Some(value) => Term::Int(value),
            None => term,
        }
    }

    fn choice(&mut self, bound: Option<&Term>) -> Term {
        let var = self.var(bound.is_none());
        self.premises.push(Premise::Chosen(var));
        if let Some(bound) = bound.filter(|&bound| *bound != ZERO) {
            let in_range = Term::all([
                compare(Op::Ge, &var.into(), &ZERO),
                compare(Op::Lt, &var.into(), bound),
            ]);
            self.assume(if let Term::Int(_) = bound {
                in_range
            } else {
                Term::any([compare(Op::Eq, bound, &ZERO), in_range])
            });
        }
        var.into()
    }

    fn product(&mut self, a: &Term, b: &Term) -> Term {
        let [a, b] = [a, b].map(|factor| self.atomic(factor.clone()));
        let product: Term = self.var(false).into();
        self.assume(signed(&product, &a, &b));
        for (this, other) in [(&a, &b), (&b, &a)] {
            let is = |value: i64| compare(Op::Eq, this, &Term::Int(value));
            self.assume(is(0).implies(compare(Op::Eq, &product, &ZERO)));
            self.assume(is(1).implies(compare(Op::Eq, &product, other)));
            self.assume(Term::any([is(0), within(Op::Le, other, &product)]));
        }
        product
    }

    /// The quotient and the remainder, truncated as in OCaml. The divisor is not 0.
    fn division(&mut self, a: &Term, b: &Term) -> [Term; 2] {
        if let (Term::Int(a), Term::Int(b)) = (a, b)
            && let Some(quotient) = a.checked_div(*b)
        {
            return [quotient, a % b].map(Term::Int);
        }
        let [a, b] = [a, b].map(|operand| self.atomic(operand.clone()));
        let [quotient, remainder] = [0; 2].map(|_| Term::from(self.var(false)));
        self.assume(signed(&remainder, &a, &ZERO));
        if let Term::Int(divisor) = b
            && let Some(size) = divisor.checked_abs()
        {
            self.assume(a.equals(Op::Add.of([compare(Op::Mul, &b, &quotient), remainder.clone()])));
            self.assume(Term::all([
                compare(Op::Lt, &remainder, &Term::Int(size)),
                compare(Op::Gt, &remainder, &Term::Int(-size)),
            ]));
        } else {
            self.assume(Term::all([
                within(Op::Lt, &remainder, &b),
                within(Op::Le, &remainder, &a),
            ]));
            self.assume(Term::all([signed(&quotient, &a, &b), within(Op::Le, &quotient, &a)]));
            self.assume(within(Op::Lt, &a, &b).equals(compare(Op::Eq, &quotient, &ZERO)));
        }
        [quotient, remainder]
    }
}
