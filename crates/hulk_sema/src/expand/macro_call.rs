//! Replaces one call of a macro by its body, within the limits.

use std::num::NonZeroU32;

use hulk_syntax::MAX_DEPTH;
use hulk_syntax::ast::Sigil;

use super::copy::{Argument, Binding, Expander, Exposed, Frame, FrameId};
use crate::collect::{
    AscriptionRole, Expansion, ExpansionId, ExprId, ExprKind, Header, Item, LocalId, Site,
};
use crate::name::Name;
use crate::problem::{Callee, Limit, ProblemKind};

pub(crate) const MAX_LEVELS: usize = 256;
pub(crate) const MAX_NODES: usize = 1_000_000;
/// For all the calls in one body together, so that many large ones cannot fill the memory.
const MAX_NODES_IN_BODY: usize = 4 * MAX_NODES;
/// Later passes recurse over the result, on stacks sized for what the parser accepts.
const MAX_RESULT_DEPTH: usize = 2 * MAX_DEPTH;

#[derive(Default)]
pub(super) struct Budget {
    depth: usize,
    /// Copied in all calls so far.
    nodes: usize,
    /// What `nodes` was when the outermost call began, while one is under way.
    nodes_before_call: Option<usize>,
    exceeded: Option<Limit>,
}

impl Budget {
    /// Whether one more node may be copied. If so, [`Budget::leave`] must follow.
    pub(super) fn enter(&mut self) -> bool {
        if let Some(before) = self.nodes_before_call {
            self.nodes += 1;
            if self.nodes - before > MAX_NODES || self.nodes > MAX_NODES_IN_BODY {
                self.exceeded.get_or_insert(Limit::Nodes);
            } else if self.depth >= MAX_RESULT_DEPTH {
                self.exceeded.get_or_insert(Limit::Depth);
            }
        }
        self.depth += usize::from(self.exceeded.is_none());
        self.exceeded.is_none()
    }

    pub(super) fn leave(&mut self) {
        self.depth -= 1;
    }
}

impl<'a> Expander<'a> {
    pub(super) fn called_macro(
        &self,
        frame: FrameId,
        callee: ExprId,
        args: &[ExprId],
    ) -> Option<&'a Item> {
        let (frame_of_name, callee) = self.written_argument(frame, callee);
        let is_for_macros = |&arg: &ExprId| {
            matches!(self.source(frame, arg).kind, ExprKind::Symbol(_) | ExprKind::TrailingBlock(_))
        };
        let name =
            match (self.binding(frame_of_name, callee), &self.source(frame_of_name, callee).kind) {
                (None, ExprKind::Global(name)) => *name,
                (Some(Binding::Local(local)), _)
                    if self.primitives.contains_idx(local) || args.iter().any(is_for_macros) =>
                {
                    self.out.locals[local].name
                }
                _ => return None,
            };
        self.world.macro_named(name).map(|item| &**item)
    }

    /// Follows parameters to the expression that some caller wrote.
    pub(super) fn written_argument(
        &self,
        mut frame: FrameId,
        mut expr: ExprId,
    ) -> (FrameId, ExprId) {
        while let Some(Binding::Argument(argument)) = self.binding(frame, expr) {
            (frame, expr) = (argument.frame, argument.expr);
        }
        (frame, expr)
    }

    pub(super) fn call_macro(
        &mut self,
        caller: FrameId,
        item: &'a Item,
        args: &[ExprId],
        site: Site,
    ) -> ExprId {
        if self.budget.nodes_before_call.is_some() {
            return self.expand(caller, item, args, site);
        }
        // The call that used the body's share up has been reported.
        if self.budget.nodes > MAX_NODES_IN_BODY {
            return self.add(ExprKind::Missing, site);
        }
        self.budget.nodes_before_call = Some(self.budget.nodes);
        let (exprs, locals) = (self.out.exprs.len(), self.out.locals.len());
        let (expansions, problems) = (self.out.expansions.len(), self.problems.len());
        let expansion = self.expand(caller, item, args, site);
        self.budget.nodes_before_call = None;
        self.frames.truncate(1);
        let Some(limit) = self.budget.exceeded.take() else { return expansion };

        let out = &mut self.out;
        out.exprs = std::mem::take(&mut out.exprs).into_iter().take(exprs).map(|it| it.1).collect();
        out.locals =
            std::mem::take(&mut out.locals).into_iter().take(locals).map(|it| it.1).collect();
        out.expansions.truncate(expansions);
        self.problems.truncate(problems);
        let kept = out.locals.iter().filter_map(|(id, _)| Some((id, *self.primitives.get(id)?)));
        self.primitives = kept.collect();
        self.fail(site, ProblemKind::ExpansionLimit { macro_name: item.def.name(), limit })
    }

    fn expand(&mut self, caller: FrameId, item: &'a Item, args: &[ExprId], site: Site) -> ExprId {
        let (macro_name, level) = (item.def.name(), self.frame(caller).level + 1);
        let (Header::Macro(sigils), Some(root)) = (&*item.header, item.body.root) else {
            return self.add(ExprKind::Missing, site);
        };
        if level > MAX_LEVELS {
            self.budget.exceeded.get_or_insert(Limit::Levels);
            return self.add(ExprKind::Missing, site);
        }
        // A block parameter that is not last is reported at the macro, and no call can fit it.
        if sigils.iter().rev().skip(1).any(|sigil| *sigil == Some(Sigil::Block)) {
            return self.add(ExprKind::Missing, site);
        }
        if let Some((site, problem)) = self.misfit(caller, item, sigils, args, site) {
            return self.fail(site, problem);
        }

        let call = site.expansion.map_or(site, |outer| self.out.expansion(outer).call);
        self.out.expansions.push(Expansion { macro_name, call });
        let expansion = NonZeroU32::new(self.out.expansions.len() as u32).map(ExpansionId);
        let frame = FrameId(self.frames.len());
        self.frames.push(Frame::new(&item.body, expansion, level));
        for (((id, param), &sigil), &arg) in item.body.params().zip(sigils).zip(args) {
            let expr = match self.source(caller, arg).kind {
                ExprKind::Symbol(inner) | ExprKind::TrailingBlock(inner) => inner,
                _ => arg,
            };
            if let (Some(Sigil::Placeholder), Some(chosen)) =
                (sigil, self.written_name(caller, expr))
            {
                self.frames[frame.0].placeholders.push((*param, chosen));
            }
            let is_assignable = matches!(sigil, Some(Sigil::Symbol | Sigil::Placeholder));
            let annotation = param.annotation.map(|it| self.annotation(frame, it));
            let is_used = sigil == Some(Sigil::Placeholder);
            let argument =
                Argument { frame: caller, expr, callee: frame, annotation, is_assignable, is_used };
            self.frames[frame.0].bindings.insert(id, Binding::Argument(argument));
        }

        let value = self.copy(frame, root);
        let value = self.after_unused(frame, item.body.params().map(|(id, _)| id), value, site);
        let result = item.result.map(|it| self.annotation(frame, it));
        self.ascribe(value, result, AscriptionRole::Result, site)
    }

    /// What is wrong with the form of a call, and where.
    fn misfit(
        &self,
        caller: FrameId,
        item: &Item,
        sigils: &[Option<Sigil>],
        args: &[ExprId],
        call: Site,
    ) -> Option<(Site, ProblemKind)> {
        let wrong = |index: usize| ProblemKind::MacroArgument {
            macro_name: item.def.name(),
            index,
            sigil: sigils[index],
        };
        let kind = |arg: ExprId| &self.source(caller, arg).kind;
        let site = |arg: ExprId| self.site(caller, self.source(caller, arg).site);
        let takes_block = sigils.last() == Some(&Some(Sigil::Block));
        let block = args.last().filter(|&&arg| matches!(kind(arg), ExprKind::TrailingBlock(_)));
        match block {
            None if takes_block && args.len() + 1 == sigils.len() => {
                return Some((call, wrong(args.len())));
            }
            Some(&block) if !takes_block => {
                return Some((site(block), ProblemKind::NotAMacro(Sigil::Block)));
            }
            _ => {}
        }
        if args.len() != sigils.len() {
            let (expected, found) =
                (sigils.len() - usize::from(takes_block), args.len() - block.iter().len());
            return Some((
                call,
                ProblemKind::Arity { callee: Callee::Declared(item.def), expected, found },
            ));
        }
        let is_place = |expr| {
            matches!(
                kind(expr),
                ExprKind::Local(_)
                    | ExprKind::Global(_)
                    | ExprKind::Attribute { .. }
                    | ExprKind::Missing
            )
        };
        let fits = |index: usize| match (sigils[index], kind(args[index])) {
            (_, ExprKind::Missing) => true,
            (Some(Sigil::Symbol), ExprKind::Symbol(place)) => is_place(*place),
            (Some(Sigil::Symbol), _) | (_, ExprKind::Symbol(_)) => false,
            (Some(Sigil::Placeholder), _) => self.written_name(caller, args[index]).is_some(),
            (Some(Sigil::Block) | None, _) => true,
        };
        (0..args.len()).find(|&index| !fits(index)).map(|index| (site(args[index]), wrong(index)))
    }

    fn written_name(&self, frame: FrameId, expr: ExprId) -> Option<Name> {
        match self.source(frame, expr).kind {
            ExprKind::Global(name) => Some(name),
            ExprKind::Local(local) => Some(self.frame(frame).body.locals[local].name),
            _ => None,
        }
    }

    /// An argument must conform to its annotation even where the macro never evaluates it whole.
    pub(super) fn after_unused(
        &mut self,
        frame: FrameId,
        params: impl Iterator<Item = LocalId>,
        value: ExprId,
        site: Site,
    ) -> ExprId {
        let mut checks = Vec::new();
        for id in params {
            // A macro's own text is checked at the macro. One that uses a placeholder has no
            // meaning outside the scope of its variable.
            if let Some(&Binding::Argument(argument)) = self.frame(frame).bindings.get(id)
                && !argument.is_used
                && argument.frame == FrameId::OWN
                && self.frame(frame).placeholders.is_empty()
            {
                let expr = self.copy(argument.frame, argument.expr);
                let site = self.out.exprs[expr].site;
                checks.push(self.ascribe(
                    expr,
                    argument.annotation,
                    AscriptionRole::UnusedArgument,
                    site,
                ));
            }
        }
        if checks.is_empty() {
            return value;
        }
        checks.push(value);
        self.add(ExprKind::Block(checks.into()), site)
    }

    /// Copies the argument that `usage`, a name in `frame`, stands for.
    pub(super) fn use_argument(
        &mut self,
        frame: FrameId,
        usage: ExprId,
        argument: Argument,
    ) -> ExprId {
        if let ExprKind::Local(param) = self.source(frame, usage).kind {
            self.frames[frame.0]
                .bindings
                .insert(param, Binding::Argument(Argument { is_used: true, ..argument }));
        }
        let callee = self.frame(argument.callee);
        let older_locals = self.out.locals.len();
        let visible = callee.placeholders.iter().filter_map(|&(param, name)| {
            let local = callee.exposed.iter().rfind(|it| it.name == param.name)?.local;
            Some(Exposed { name, local, older_locals })
        });
        let visible: Vec<Exposed> = visible.collect();
        let exposed = self.frame(argument.frame).exposed.len();
        self.frames[argument.frame.0].exposed.extend(visible);
        let expr = self.copy(argument.frame, argument.expr);
        self.frames[argument.frame.0].exposed.truncate(exposed);
        match argument.annotation {
            Some(_) => self.ascribe(
                expr,
                argument.annotation,
                AscriptionRole::Argument,
                self.out.exprs[expr].site,
            ),
            None => expr,
        }
    }
}
