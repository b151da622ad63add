//! Generated code, with a plain scope check and type inference that owe nothing to the core.

#[derive(Debug, Clone)]
pub enum Code {
    Symbol(usize),
    Node(&'static str, Vec<Code>),
}

#[derive(Clone)]
enum Type {
    Var(usize),
    Con(&'static str, Vec<Type>),
}

fn base(name: &'static str) -> Type {
    Type::Con(name, Vec::new())
}

fn arrow(from: &Type, to: &Type) -> Type {
    Type::Con("->", vec![from.clone(), to.clone()])
}

fn list(of: &Type) -> Type {
    Type::Con("list", vec![of.clone()])
}

#[derive(Default)]
struct Inference {
    solved: Vec<Option<Type>>,
    numbers: Vec<Type>,
    scope: Vec<(usize, Type)>,
}

impl Inference {
    fn fresh(&mut self) -> Type {
        self.solved.push(None);
        Type::Var(self.solved.len() - 1)
    }

    fn head(&self, of: &Type) -> Type {
        match of {
            Type::Var(var) => self.solved[*var].as_ref().map_or(of.clone(), |of| self.head(of)),
            Type::Con(..) => of.clone(),
        }
    }

    fn occurs(&self, var: usize, of: &Type) -> bool {
        match self.head(of) {
            Type::Var(other) => var == other,
            Type::Con(_, args) => args.iter().any(|arg| self.occurs(var, arg)),
        }
    }

    fn unify(&mut self, left: &Type, right: &Type) -> bool {
        match (self.head(left), self.head(right)) {
            (Type::Var(left), Type::Var(right)) if left == right => true,
            (Type::Var(var), other) | (other, Type::Var(var)) => {
                let is_finite = !self.occurs(var, &other);
                self.solved[var] = Some(other).filter(|_| is_finite);
                is_finite
            }
            (Type::Con(left, lefts), Type::Con(right, rights)) => {
                left == right
                    && lefts.iter().zip(&rights).all(|(left, right)| self.unify(left, right))
            }
        }
    }

    /// Fails on a free symbol too.
    fn infer(&mut self, code: &Code) -> Option<Type> {
        let (name, args) = match code {
            Code::Symbol(symbol) => {
                return self
                    .scope
                    .iter()
                    .rfind(|(bound, _)| bound == symbol)
                    .map(|(_, of)| of.clone());
            }
            Code::Node(name, args) => (*name, args),
        };
        let (a, b, outer) = (self.fresh(), self.fresh(), self.scope.len());
        if let "Abs" | "Fix" = name {
            let Code::Symbol(symbol) = args[0] else { return None };
            let of = self.fresh();
            self.scope.push((symbol, of));
        }
        if let "Plus" | "Times" | "Leq" = name {
            self.numbers.push(a.clone());
        }
        let (wanted, result) = match name {
            "Int 1" => (vec![], base("int")),
            "Float 1.0" => (vec![], base("float")),
            "Bool true" => (vec![], base("bool")),
            "Nil" => (vec![], list(&a)),
            "Abs" => (vec![a.clone(), b.clone()], arrow(&a, &b)),
            "Fix" => (vec![arrow(&a, &b); 2], arrow(&a, &b)),
            "App" => (vec![arrow(&a, &b), a], b),
            "Ifte" => (vec![base("bool"), a.clone(), a.clone()], a),
            "Plus" | "Times" => (vec![a.clone(); 2], a),
            "Leq" => (vec![a; 2], base("bool")),
            "Cons" => (vec![a.clone(), list(&a)], list(&a)),
            "Car" => (vec![list(&a)], a),
            "Cdr" => (vec![list(&a)], list(&a)),
            _ => panic!("{name}"),
        };
        for (arg, wanted) in args.iter().zip(&wanted) {
            let found = self.infer(arg)?;
            self.unify(&found, wanted).then_some(())?;
        }
        self.scope.truncate(outer);
        Some(result)
    }
}

impl Code {
    pub fn is_closed(&self, bound: &[usize]) -> bool {
        match self {
            Code::Symbol(symbol) => bound.contains(symbol),
            Code::Node("Abs" | "Fix", args) => {
                matches!(args[0], Code::Symbol(symbol) if args[1].is_closed(&[bound, &[symbol]].concat()))
            }
            Code::Node(_, args) => args.iter().all(|arg| arg.is_closed(bound)),
        }
    }

    pub fn is_closed_and_typable(&self) -> bool {
        let mut inference = Inference::default();
        inference.infer(self).is_some()
            && inference.numbers.iter().all(|of| {
                matches!(inference.head(of), Type::Var(_) | Type::Con("int" | "float", _))
            })
    }
}
