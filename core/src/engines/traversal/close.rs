//! The six Close procedures and AddDer (Section 4).

use super::state::{
    Call, CallId, Closing, Content, Entry, EntryId, Ground, Judgement, JudgementId,
};
use super::state::{Node, NodeId, OpenType, Origin, Source, Var};
use super::{Ending, Input, Procedure, Traversal};
use crate::hors::scheme::{Head, NodeId as TermId, NonTerminalId, RuleId, TerminalId};
use crate::ids::Run;

impl Traversal {
    /// Closes an open judgement by the procedure for the shape of its term.
    pub(super) fn close(&mut self, input: Input, id: JudgementId) -> Procedure {
        let Judgement { term, applied, r#type, .. } = self.tree.judgements[id];
        let (procedure, closing) = match input.scheme.nodes[term].head {
            Head::Case => (Procedure::CloseCase, self.close_case(input, id)),
            _ if applied > 0 => (Procedure::CloseApp, self.close_app(input, id)),
            Head::NonTerminal(f) => (
                Procedure::CloseNonTerm,
                Closing::NonTerminal(self.spawn(input, f, r#type, Some(id))),
            ),
            Head::Param(position) => (Procedure::CloseVar, self.close_var(input, id, position)),
            Head::Constant(constant) => {
                (Procedure::CloseUnion, self.close_union(input, id, constant))
            }
            Head::Terminal(terminal) => match self.close_term(input, id, terminal) {
                Some(closing) => (Procedure::CloseTerm, closing),
                None => {
                    self.ending = Some(Ending::Stuck(id));
                    return Procedure::CloseTerm;
                }
            },
        };
        self.tree.judgements[id].closed = Some((self.steps, closing));
        let call = self.tree.call_of(id);
        self.tree.calls[call].open -= 1;
        procedure
    }

    /// From `t u : θ` to `t : α → θ`. Nothing is asked of `u` until α has an entry.
    fn close_app(&mut self, input: Input, id: JudgementId) -> Closing {
        let Judgement { node, term, applied, r#type, .. } = self.tree.judgements[id];
        let operand = input.scheme.args(term)[applied as usize - 1];
        let alpha =
            self.tree.fresh(input.scheme.nodes[operand].sort, r#type.first, Origin::Operand(id));
        let operator =
            self.open(input, node, term, OpenType { first: Some(alpha), ..r#type }, Some(id));
        self.tree.judgements[operator].applied = applied - 1;
        Closing::Premises(operator, alpha)
    }

    /// From `case(t, …) : θ` to `t : β`. No branch matters until β has a constant.
    fn close_case(&mut self, input: Input, id: JudgementId) -> Closing {
        let Judgement { node, term, .. } = self.tree.judgements[id];
        let scrutinee = input.scheme.args(term)[0];
        let beta = self.tree.fresh(input.scheme.nodes[scrutinee].sort, None, Origin::Scrutinee(id));
        let r#type = OpenType { first: None, result: Ground::Data(beta) };
        Closing::Premises(self.open(input, node, scrutinee, r#type, Some(id)), beta)
    }

    /// CloseNonTerm: assumes `F : θ`, and adds a node to justify that for each rule of `F`.
    pub(super) fn spawn(
        &mut self,
        input: Input,
        nonterminal: NonTerminalId,
        r#type: OpenType,
        caller: Option<JudgementId>,
    ) -> CallId {
        let (tree, rules) = (&mut self.tree, input.scheme.nonterminals[nonterminal].rules);
        let params: Vec<Var> = tree.args(r#type).collect();
        let params = Run::append(&mut tree.params, params);
        let nodes = Run { start: tree.nodes.next_id().0, len: rules.len };
        let call = tree.calls.push(Call {
            nonterminal,
            r#type,
            params,
            nodes,
            caller,
            children: Vec::new(),
            open: 0,
        });
        if let Some(parent) = caller.map(|caller| tree.call_of(caller)) {
            tree.calls[parent].children.push(call);
        }
        self.agenda.admit(call);
        for rule in rules.ids::<RuleId>() {
            let node =
                self.tree.nodes.push(Node { call, rule, root: self.tree.judgements.next_id() });
            self.open(
                input,
                node,
                input.scheme.rules[rule].body(),
                OpenType { first: None, ..r#type },
                None,
            );
        }
        call
    }

    /// `x : θ` holds if θ is among the types of `x`; then the actual parameter must have it.
    fn close_var(&mut self, input: Input, id: JudgementId, position: u32) -> Closing {
        let alpha = self.tree.parameter(id, position);
        if self.optimisations.revisit_avoidance && self.follow(id, alpha) {
            return Closing::Revisit(self.tree.entries.next_id());
        }
        self.visit(input, id, alpha);
        Closing::Axiom
    }

    /// Sends the traversal from a variable on to its actual parameter.
    pub(super) fn visit(&mut self, input: Input, id: JudgementId, alpha: Var) {
        let mut r#type = self.tree.judgements[id].r#type;
        // Other branches and rules add to the same β, and a later visit must not replay those.
        if let (Ground::Data(beta), true) = (r#type.result, self.optimisations.revisit_avoidance) {
            r#type.result = Ground::Data(self.tree.fresh(
                self.tree.vars[beta].sort,
                None,
                Origin::PartOf(beta, id),
            ));
        }
        self.add_der(input, alpha, Content::Type(r#type), Source::Judgement(id));
    }

    fn close_union(&mut self, input: Input, id: JudgementId, constant: u32) -> Closing {
        if let Ground::Data(beta) = self.tree.judgements[id].r#type.result {
            self.add_der(input, beta, Content::Constant(constant), Source::Judgement(id));
        }
        Closing::Axiom
    }

    /// The transition gives each child its state. `None` if there is no transition.
    fn close_term(
        &mut self,
        input: Input,
        id: JudgementId,
        terminal: TerminalId,
    ) -> Option<Closing> {
        let r#type = self.tree.judgements[id].r#type;
        let Ground::State(state) = r#type.result else { unreachable!("a terminal makes a tree") };
        let formula =
            Some(input.automaton.delta(state, terminal)).filter(|formula| !formula.is_false())?;
        let alphas: Vec<Var> = self.tree.args(r#type).collect();
        formula.children(&mut |child, next| {
            let content = Content::Type(OpenType { first: None, result: Ground::State(next) });
            self.add_der(input, alphas[child as usize], content, Source::Transition(id, child));
        });
        Some(Closing::Axiom)
    }

    /// Adds to Θ, and repairs the derivation that introduced the variable.
    pub(super) fn add_der(
        &mut self,
        input: Input,
        mut var: Var,
        content: Content,
        mut source: Source,
    ) {
        // Without revisit avoidance, a state that is asked for twice is traversed twice.
        let is_set =
            self.optimisations.revisit_avoidance || matches!(content, Content::Constant(_));
        loop {
            self.work += 1 + self.tree.vars[var].entries.len() / 4;
            if is_set
                && self.tree.vars[var]
                    .entries
                    .iter()
                    .any(|&old| self.tree.entries[old].content == content)
            {
                return;
            }
            let entry = self.tree.entries.push(Entry { var, content, source, opens: None });
            self.tree.vars[var].entries.push(entry);
            self.reifier.invalidate(var);
            self.wake_followers(var);
            match self.tree.vars[var].origin {
                Origin::PartOf(wider, _) => (var, source) = (wider, Source::Widened(entry)),
                Origin::CopyOf(_) => return,
                Origin::Operand(conclusion) | Origin::Scrutinee(conclusion) => {
                    return self.open_premise(input, conclusion, entry);
                }
            }
        }
    }

    fn open_premise(&mut self, input: Input, conclusion: JudgementId, entry: EntryId) {
        let Judgement { node, term, applied, r#type, .. } = self.tree.judgements[conclusion];
        let (part, r#type) = match self.tree.entries[entry].content {
            Content::Type(of_operand) => (applied - 1, of_operand),
            Content::Constant(branch) => (1 + branch, r#type),
        };
        let premise = self.open(
            input,
            node,
            input.scheme.args(term)[part as usize],
            r#type,
            Some(conclusion),
        );
        self.tree.judgements[premise].opened_by = Some(entry);
        self.tree.entries[entry].opens = Some(premise);
    }

    fn open(
        &mut self,
        input: Input,
        node: NodeId,
        term: TermId,
        r#type: OpenType,
        conclusion: Option<JudgementId>,
    ) -> JudgementId {
        let (applied, call) = (input.scheme.nodes[term].args.len, self.tree.nodes[node].call);
        self.tree.calls[call].open += 1;
        self.tree.judgements.push(Judgement {
            node,
            term,
            applied,
            r#type,
            conclusion,
            opened_by: None,
            closed: None,
        })
    }
}
