//! The types of staged programs, without their classifiers: combinators, and signatures that
//! quantify over types.

use super::{Inference, Inferred, too_large};
use crate::ml::syntax::{BinderId, CODE, ExprId, ExprKind, Item, Pattern};
use crate::ml::types::TypeId;
use crate::source::{Fault, Span, quoted};

/// A signature's claim that a definition works for all types of some variables.
pub struct Promise {
    span: Span,
    /// The type that the definition is checked at, and its generic copy for recursive uses.
    checked: TypeId,
    scheme: TypeId,
    /// Each variable by name, and as it stands in `checked`.
    variables: Vec<(String, TypeId)>,
    binders: Vec<BinderId>,
}

pub fn hint(found: &str, expected: &str) -> Option<&'static str> {
    let is_code =
        |text: &str| text.starts_with('⟨') && text.ends_with('⟩') && text.matches('⟨').count() == 1;
    match (found, expected) {
        ("int" | "bool", _) if is_code(expected) => {
            Some("`%e` makes code of an integer or a Boolean")
        }
        _ if is_code(found) && is_code(expected) => {
            Some("the type of code says what the code computes, and each expression has one type")
        }
        _ if is_code(found) => {
            Some("code is not run here; build on it with a form that has `%`, such as `+%`")
        }
        _ if is_code(expected) && found.contains("->") && !is_code(found) => {
            Some("`fun%` builds the code of a function; or is an argument missing?")
        }
        _ if found.ends_with(" ref") && !expected.ends_with(" ref") => {
            Some("it is a cell: `!` reads it")
        }
        _ => None,
    }
}

impl Inference<'_> {
    pub(super) fn code(&mut self, of: TypeId) -> TypeId {
        self.typing.types.apply(CODE, &[of])
    }

    /// The type of an expression that must be code.
    pub(super) fn code_of(&mut self, expr: ExprId) -> Inferred<TypeId> {
        let inner = self.fresh();
        let code = self.code(inner);
        self.require(expr, code).map(|()| code)
    }

    pub(super) fn combinator(&mut self, form: &ExprKind) -> Inferred<TypeId> {
        let (any, other, operands) = (self.fresh(), self.fresh(), form.children());
        let (expected, result) = match form {
            ExprKind::Fun(params, _) => {
                let variable = self.code(any);
                self.require_pattern(&params[0], variable)?;
                (vec![other], self.arrows(&[any], other))
            }
            ExprKind::Apply(..) => (vec![self.arrows(&[any], other), any], other),
            ExprKind::If(_) => (vec![self.base("bool"), any, any], any),
            ExprKind::List(elements) => {
                (vec![any; elements.len()], self.typing.types.apply("list", &[any]))
            }
            ExprKind::Tuple(parts) => {
                let parts: Vec<TypeId> = parts.iter().map(|_| self.fresh()).collect();
                let tuple = self.typing.types.apply("*", &parts);
                (parts, tuple)
            }
            ExprKind::Operation(operator, _) => {
                let (expected, result) = self.signature(*operator, &operands);
                (expected.to_vec(), result)
            }
            _ => unreachable!("no other form has a combinator"),
        };
        for (operand, of) in operands.into_iter().zip(expected) {
            let code = self.code(of);
            self.require(operand, code)?;
        }
        Ok(self.code(result))
    }

    /// `let%` has one binding, and is not polymorphic.
    pub(super) fn code_item(&mut self, item: &Item) -> Inferred<()> {
        let (pattern, value) = &item.bindings[0];
        let code = self.code_of(*value)?;
        self.require_pattern(pattern, code)
    }

    /// The type of an operand that is lifted or compared. No `let` generalises it.
    pub(super) fn constant(&mut self, operand: ExprId) -> TypeId {
        let constant = self.typing.types.fresh(0);
        self.constants.push((self.program.exprs[operand].span, constant));
        constant
    }

    /// A constant that nothing constrains is an integer.
    pub(super) fn settle_constants(&mut self) -> Inferred<()> {
        for (span, constant) in std::mem::take(&mut self.constants) {
            match self.typing.types.head(constant).map_err(|_| too_large(span))? {
                Some((name, _)) if ["int", "bool", "unit"].contains(&&*name) => {}
                Some(_) => {
                    let [found] = self.typing.types.show([constant]);
                    let message = format!(
                        "only integers and Booleans can be compared or put into code, but this has the type `{found}`"
                    );
                    let hint = if found.starts_with('⟨') {
                        "it is code already: write `.~` before it in brackets, and compare it with `=%` or `<%`"
                    } else {
                        "take a list apart with `match`; build the code of a function with `fun%`"
                    };
                    self.has_clashed = true;
                    return Err(Fault::error(span, message, hint).into());
                }
                None => {
                    let int = self.base("int");
                    self.agree(span, constant, int)?;
                }
            }
        }
        Ok(())
    }

    /// The pattern of a `let`. The type variables that its signature quantifies are its own.
    pub(super) fn defined(&mut self, pattern: &Pattern) -> Inferred<TypeId> {
        for quantifier in
            pattern.signature().map(|written| written.quantifiers().0).unwrap_or_default()
        {
            let variable = self.fresh();
            self.named.insert(0, (quantifier[0].name.clone(), variable));
        }
        self.pattern(pattern)
    }

    /// Lets each definition with a signature use itself at other types.
    pub(super) fn promise(&mut self, item: &Item, bound: &[TypeId]) -> Inferred<Vec<Promise>> {
        let (mut promises, mut next) = (Vec::new(), 0);
        for ((pattern, value), &checked) in item.bindings.iter().zip(bound).rev() {
            let Some(written) = pattern.signature() else { continue };
            let own = self.named[next..next + written.quantifiers().0.len()].to_vec();
            next += own.len();
            let mut renamed = self.named.clone();
            for (name, _) in &own {
                let generic = self.fresh();
                self.typing
                    .types
                    .leave_let(generic, 0, true)
                    .map_err(|_| too_large(pattern.span))?;
                renamed.insert(0, (name.clone(), generic));
            }
            let scheme = self.typing.types.written(written, self.level, &mut renamed);
            let binders: Vec<BinderId> =
                pattern.binder().into_iter().chain(self.program.fixed_variable(*value)).collect();
            self.promised.extend(binders.iter().map(|&binder| (binder, scheme)));
            let variables = own.into_iter().filter(|(name, _)| {
                name.starts_with('\'') && written.quantifiers().1.has(&|part| part.is(name))
            });
            let variables = variables.map(|(name, id)| (name.to_string(), id)).collect();
            promises.push(Promise { span: pattern.span, checked, scheme, variables, binders });
        }
        Ok(promises)
    }

    pub(super) fn keep(&mut self, promise: Promise) -> Inferred<()> {
        let mut seen = Vec::new();
        for (name, variable) in &promise.variables {
            match self.typing.types.variable(*variable).map_err(|_| too_large(promise.span))? {
                Some((variable, true)) if !seen.contains(&variable) => seen.push(variable),
                _ => {
                    let [found] = self.typing.types.show([promise.checked]);
                    let message = format!(
                        "the signature promises every type for {}, but the definition has only the type `{found}`",
                        quoted(name)
                    );
                    self.has_clashed = true;
                    return Err(Fault::error(
                        promise.span,
                        message,
                        "only a value, such as a function, can be polymorphic; or promise less",
                    )
                    .into());
                }
            }
        }
        self.named.retain(|(_, id)| promise.variables.iter().all(|(_, own)| own != id));
        promise.binders.iter().for_each(|binder| _ = self.promised.remove(binder));
        self.agree(promise.span, promise.checked, promise.scheme)
    }
}
