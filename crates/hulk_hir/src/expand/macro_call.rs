//! Replaces one call of a macro by its body, within the limits.

use std::num::NonZeroU32;

use hulk_syntax::ast::Sigil;
use la_arena::Arena;

use super::ExpansionProblem;
use super::expander::{Argument, Binding, Expander, Exposed, Frame, FrameId, Purpose};
use super::runaway::always_runs_away;
use crate::collect::{
    AscriptionRole, Expansion, ExpansionId, ExprId, ExprKind, Header, Item, LocalId, Site,
};
use crate::name::Name;

impl<'a> Expander<'a> {
    pub(super) fn called_macro(
        &self,
        frame: FrameId,
        callee: ExprId,
        args: &[ExprId],
    ) -> Option<&'a Item> {
        let (frame_of_name, callee) = self.written_argument(frame, callee);
        let is_for_macros = |&arg: &ExprId| self.source(frame, arg).kind.macro_argument().is_some();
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
    fn written_argument(&self, mut frame: FrameId, mut expr: ExprId) -> (FrameId, ExprId) {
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
        if self.budget.is_in_call() {
            return self.expand(caller, item, args, site);
        }
        // The call that used the body's share up has been reported.
        if self.budget.is_spent() {
            return self.add(ExprKind::Missing, site);
        }
        self.budget.begin_outermost_call();
        let (exprs, locals) = (self.out.exprs.len(), self.out.locals.len());
        let (expansions, problems) = (self.out.expansions.len(), self.problems.len());
        let expansion = self.expand(caller, item, args, site);
        self.frames.truncate(1);
        let Some(limit) = self.budget.end_outermost_call() else { return expansion };

        // What the call has made so far is dropped.
        let out = &mut self.out;
        truncate(&mut out.exprs, exprs);
        truncate(&mut out.locals, locals);
        out.expansions.truncate(expansions);
        self.problems.truncate(problems);
        let kept = out.locals.iter().filter_map(|(id, _)| Some((id, *self.primitives.get(id)?)));
        self.primitives = kept.collect();
        self.fail(site, ExpansionProblem::OverLimit { macro_name: item.def.name(), limit })
    }

    /// Runs before `expr` is copied.
    pub(super) fn watch_for_runaway(&mut self, frame: FrameId, expr: ExprId) {
        match self.purpose {
            Purpose::Rewrite if self.budget.has_just_grown_suspicious() => {
                let outermost = self.frames.get(1).and_then(|frame| frame.expansion);
                let macro_name = outermost.map(|id| self.out.expansion(id).macro_name);
                if macro_name.is_some_and(|name| always_runs_away(self.world, name)) {
                    self.budget.use_up_call();
                }
            }
            Purpose::Trial if self.looks_at_arguments(frame, expr) => {
                self.purpose = Purpose::SpoiltTrial;
            }
            _ => {}
        }
    }

    /// Whether what `expr` expands to may depend on what the arguments are, and not just hold them.
    fn looks_at_arguments(&self, frame: FrameId, expr: ExprId) -> bool {
        match self.source(frame, expr).kind {
            ExprKind::Match(_) => true,
            ExprKind::Call { callee, .. } => self.binding(frame, callee).is_some(),
            _ => false,
        }
    }

    fn expand(&mut self, caller: FrameId, item: &'a Item, args: &[ExprId], site: Site) -> ExprId {
        let (macro_name, level) = (item.def.name(), self.frame(caller).level + 1);
        let (Header::Macro(sigils), Some(root)) = (&*item.header, item.body.root) else {
            return self.add(ExprKind::Missing, site);
        };
        if !self.budget.admit_level(level) {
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
            let expr = self.source(caller, arg).kind.macro_argument().unwrap_or(arg);
            if let (Some(Sigil::Placeholder), Some(chosen)) =
                (sigil, self.written_name(caller, expr))
            {
                self.frame_mut(frame).placeholders.push((*param, chosen));
            }
            let is_assignable = matches!(sigil, Some(Sigil::Symbol | Sigil::Placeholder));
            let annotation = param.annotation.map(|it| self.annotation(frame, it));
            let is_used = sigil == Some(Sigil::Placeholder);
            let argument =
                Argument { frame: caller, expr, callee: frame, annotation, is_assignable, is_used };
            self.frame_mut(frame).bindings.insert(id, Binding::Argument(argument));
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
    ) -> Option<(Site, ExpansionProblem)> {
        let wrong = |index: usize| ExpansionProblem::WrongArgument {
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
                return Some((site(block), ExpansionProblem::UnwantedBlock));
            }
            _ => {}
        }
        if args.len() != sigils.len() {
            // A block is not counted as an argument.
            let expected = sigils.len() - usize::from(takes_block);
            let found = args.len() - usize::from(block.is_some());
            return Some((
                call,
                ExpansionProblem::Arity { macro_name: item.def.name(), expected, found },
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
            self.frame_mut(frame)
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
        self.frame_mut(argument.frame).exposed.extend(visible);
        let expr = self.copy(argument.frame, argument.expr);
        self.frame_mut(argument.frame).exposed.truncate(exposed);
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

fn truncate<T>(arena: &mut Arena<T>, length: usize) {
    *arena = std::mem::take(arena).into_iter().take(length).map(|(_, value)| value).collect();
}
