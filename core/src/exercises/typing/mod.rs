//! "Give the types": the answer is evidence, and the independent checker judges it. So any complete
//! environment passes (Definition 3 of the traversal paper), whether or not an engine would find it.

mod syntax;

use syntax::{Parsed, Shape, Type};

use super::format::Written;
use super::{Marking, text};
use crate::budget::{Budget, Host, Stop};
use crate::explain::notation::Notation;
use crate::explain::{self, terms};
use crate::hors::Problem;
use crate::hors::automaton::Automaton;
use crate::hors::checker::{self, Refusal};
use crate::hors::evidence::{Atom, Claim, Environment, Evidence, IntersectionId, TypeId, Types};
use crate::hors::scheme::{NonTerminalId, Scheme};
use crate::hors::sort::SortId;
use crate::source::{Diagnostic, Fault, Source, Span, nearest, plural, quoted};

pub struct Task {
    source: Source,
    problem: Problem,
}

type Binding = (NonTerminalId, TypeId);
/// The argument types and the atoms of one conjunct.
type Arrow = (Vec<IntersectionId>, Vec<Atom>);

impl Task {
    pub fn new(written: &Written) -> Result<Task, Vec<Diagnostic>> {
        let given = written.section("given");
        let source = Source::new(&given.text);
        let problem = Problem::read(&source).map_err(|it| text::moved(it, 1, given.line))?;
        if problem.scheme.nonterminals.values().any(|f| !f.name.chars().all(text::is_in_name)) {
            let message = "this scheme has functions without a name, so no answer can type them";
            let hint = "give each `_fun` a rule of its own, and write patterns with `case`";
            return Err(written.error(given.span, message, hint));
        }
        Ok(Task { source, problem })
    }

    pub fn mark(&self, answer: &str, host: &mut dyn Host) -> Result<Marking, Stop> {
        let (answer, budget) = (&Source::new(answer), &mut Budget::new(host));
        budget.enter("checking the evidence");
        let (environment, spans) = match self.environment(answer.text()) {
            Ok(read) => read,
            Err(fault) => return Ok(Marking::faulty(vec![fault.locate(answer)])),
        };
        if self.refusal(environment.clone(), budget)?.is_none() {
            let evidence = Evidence::Types(Claim::Accepted, environment);
            let confirmed = explain::confirmation(&self.problem.scheme, &evidence);
            return Ok(Marking::correct(format!(
                "The independent checker accepts your types as a proof: {confirmed}."
            )));
        }
        for (&binding, &span) in environment.bindings.iter().zip(&spans) {
            if !self.follows(binding, &environment, budget)? {
                let fault = self.unfounded(binding, &environment.types, span);
                return Ok(Marking::faulty(vec![fault.locate(answer)]));
            }
        }
        let start = &self.problem.scheme.nonterminals[Scheme::START].name;
        let initial = &self.problem.automaton.states[Automaton::INITIAL];
        Ok(Marking::wrong(format!(
            "Each of your types follows from the rules, but a proof must also have `{start} : {initial}`."
        )))
    }

    fn refusal(
        &self,
        environment: Environment,
        budget: &mut Budget,
    ) -> Result<Option<String>, Stop> {
        let Problem { scheme, automaton, .. } = &self.problem;
        budget.spend(environment.bindings.len())?;
        match checker::check(
            scheme,
            automaton,
            &Evidence::Types(Claim::Accepted, environment),
            budget,
        ) {
            Ok(()) => Ok(None),
            Err(Refusal::Invalid(cause)) => Ok(Some(cause)),
            Err(Refusal::Stopped(stop)) => Err(stop),
        }
    }

    /// The checker stops at the first binding that it refuses. So this one goes first, and then one
    /// that assumes nothing and is refused for its arity: the refusal shows how far the checker got.
    fn follows(
        &self,
        binding: Binding,
        all: &Environment,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let mut types = all.types.clone();
        let top = types.intersection([]);
        let stopper = (Scheme::START, types.arrow(&[top], []));
        let mut refusal = |first: &[Binding]| {
            let bindings = [first, &all.bindings].concat();
            self.refusal(Environment { types: types.clone(), bindings }, budget)
        };
        Ok(refusal(&[binding, stopper])? == refusal(&[stopper])?)
    }

    fn unfounded(&self, (f, arrow): Binding, types: &Types, span: Span) -> Fault {
        let Problem { scheme, automaton, .. } = &self.problem;
        let mut notation = Notation::new(scheme, automaton, Claim::Accepted).unabbreviated();
        let (name, sort) = (&scheme.nonterminals[f].name, scheme.nonterminals[f].sort);
        let (args, atoms) = (types.args(arrow), types.result(arrow));
        let whole = notation.arrows(types, args, atoms, sort).concat();
        let result = notation.results(atoms, scheme.sorts.result(sort)).concat();
        let rules: Vec<_> = scheme.rules_of(f).collect();
        let assumed = (0..).zip(args).zip(scheme.sorts.params(sort)).map(|((at, &arg), sort)| {
            let parameter = terms::parameter(&self.source, scheme, rules[0], at);
            format!("`{parameter} : {}`, ", notation.argument(types, arg, sort))
        });
        let assumed: String = assumed.collect();
        let body = match rules[..] {
            [only] => {
                let applied = scheme.nodes[only.body()].args.len;
                format!("`{}`", terms::in_rule(&self.source, scheme, only, only.body(), applied))
            }
            _ => "the right side of some rule".to_owned(),
        };
        Fault::error(
            span,
            format!(
                "`{name} : {whole}` does not follow: with {assumed}your typings and the automaton, {body} does not have the type `{result}`"
            ),
            "an argument may need more types, or a non-terminal on the right side may need another",
        )
    }

    /// With the place of each binding.
    fn environment(&self, answer: &str) -> Parsed<(Environment, Vec<Span>)> {
        let scheme = &self.problem.scheme;
        let (mut environment, mut spans) = (Environment::default(), Vec::new());
        let code = text::without_comments(answer, text::SCHEME_COMMENT);
        for (offset, line) in text::lines(&code).filter(|(_, line)| !line.trim().is_empty()) {
            let (name, written) = syntax::typing(&text::words(line, offset))?;
            let Some((f, found)) = scheme.nonterminals.iter().find(|(_, f)| f.name == name.text)
            else {
                let names = scheme.nonterminals.values().map(|f| f.name.as_str());
                return Err(unknown(name.text, name.span, "non-terminal", names.collect()));
            };
            for arrow in self.conjuncts(&written, found.sort, &mut environment.types)? {
                environment.bindings.push((f, arrow));
                spans.push(name.span.to(written.span));
            }
        }
        Ok((environment, spans))
    }

    fn conjuncts(&self, written: &Type, sort: SortId, types: &mut Types) -> Parsed<Vec<TypeId>> {
        let arrows = self.arrows(written, sort, 0, types)?;
        Ok(arrows.into_iter().map(|(args, atoms)| types.arrow(&args, atoms)).collect())
    }

    /// What a type says of a term of this sort that has been given `applied` arguments.
    fn arrows(
        &self,
        written: &Type,
        sort: SortId,
        applied: usize,
        types: &mut Types,
    ) -> Parsed<Vec<Arrow>> {
        let Problem { scheme, automaton, .. } = &self.problem;
        let params: Vec<SortId> = scheme.sorts.params(sort).skip(applied).collect();
        let misfit = |given: usize| {
            let (takes, sort) =
                (plural(applied + params.len(), "argument"), scheme.sorts.show(sort));
            let message =
                format!("the sort `{sort}` has {takes}, but this type has {}", applied + given);
            Fault::error(written.span, message, "write `top` for an argument that is not used")
                .into()
        };
        let has_own_top = automaton.is_alternating && automaton.states.values().any(|q| q == "top");
        match &written.shape {
            Shape::Name("⊤") => Ok(Vec::new()),
            Shape::Name("top") if !has_own_top => Ok(Vec::new()),
            Shape::Intersection(parts) => {
                let each = parts.iter().map(|part| self.arrows(part, sort, applied, types));
                Ok(each.collect::<Parsed<Vec<_>>>()?.concat())
            }
            Shape::Arrow(parts) => {
                let (result, args) = parts.split_last().expect("an arrow has two parts or more");
                if args.len() > params.len() {
                    return Err(misfit(args.len()));
                }
                let mut first = Vec::new();
                for (arg, &sort) in args.iter().zip(&params) {
                    let conjuncts = self.conjuncts(arg, sort, types)?;
                    first.push(types.intersection(conjuncts));
                }
                let rest = self.arrows(result, sort, applied + args.len(), types)?.into_iter();
                Ok(rest.map(|(later, atoms)| ([&first[..], &later].concat(), atoms)).collect())
            }
            _ if !params.is_empty() => Err(misfit(0)),
            _ => Ok(vec![(Vec::new(), self.atoms(written, scheme.sorts.result(sort))?)]),
        }
    }

    /// A union of constants is the set of those that it rules out; see `hors::evidence`.
    fn atoms(&self, written: &Type, sort: SortId) -> Parsed<Vec<Atom>> {
        let Problem { scheme, automaton, .. } = &self.problem;
        let index = |written: &Type, noun: &str, names: &[String]| match written.shape {
            Shape::Name(name) => {
                (0..).zip(names).find(|(_, it)| *it == name).map(|it| it.0).ok_or_else(|| {
                    unknown(name, written.span, noun, names.iter().map(String::as_str).collect())
                })
            }
            _ => {
                let hint = "`\\/` stands only between constants; `p /\\ q` asks for both states";
                Err(Fault::error(written.span, format!("expected a {noun}"), hint).into())
            }
        };
        let Some(domain) = scheme.sorts.domain(sort) else {
            let states: Vec<String> = automaton.states.values().cloned().collect();
            return Ok(vec![index(written, "state", &states)?]);
        };
        let members = match &written.shape {
            Shape::Union(members) => &members[..],
            Shape::Name("⊥" | "bottom") => &[],
            _ => std::slice::from_ref(written),
        };
        let constants: Vec<String> = (0..domain.size).map(|b| domain.constant(b)).collect();
        let possible = members.iter().map(|member| index(member, "constant", &constants));
        let possible = possible.collect::<Parsed<Vec<Atom>>>()?;
        Ok((0..scheme.most_constants).filter(|b| !possible.contains(b)).collect())
    }
}

fn unknown(name: &str, span: Span, noun: &str, known: Vec<&str>) -> Box<Fault> {
    const MOST_LISTED: usize = 12;
    let hint = match nearest(name, known.iter().copied()) {
        Some(other) => format!("did you mean {}?", quoted(other)),
        None => format!("such as `{}`", known[..known.len().min(MOST_LISTED)].join("`, `")),
    };
    Fault::error(span, format!("expected a {noun}, found {}", quoted(name)), hint).into()
}
