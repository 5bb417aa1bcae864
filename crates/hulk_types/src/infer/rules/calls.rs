//! Calls and loops on a receiver whose type is inferred.
//!
//! `x.area()` has no target until `x` has a type. Until then it only wants `x` to have such a
//! method. Afterwards it is a call of that type's `area`, and passes its arguments on. So methods of
//! one name are never tied together, and thousands of types can each have a `size`.

use hulk_hir::build::{CalledMember, Iteration, Lookup};
use hulk_hir::collect::Site;
use hulk_hir::name::Name;
use hulk_hir::ty::{Signature, Source, Ty};
use smallvec::SmallVec;

use super::Round;
use super::evaluate::{Evaluator, Meaning, Typed};
use super::fact::{Fact, Want};
use super::flow::Argument;
use crate::infer::summary::{MethodCall, Operand, Shadowed};

impl<R: Round> Evaluator<'_, R> {
    pub(super) fn method_call(&mut self, call: &MethodCall) -> Meaning {
        let MethodCall { receiver, name, site, .. } = *call;
        let typed = self.typed(receiver.term);
        match (call.shadowed.as_deref(), typed, &call.args[..]) {
            (Some(_), None, _) => return Meaning::OPEN,
            (Some(Shadowed::Print), Some(local), [only]) if local.ty.is_primitive() => {
                return Meaning::Same(only.term);
            }
            (Some(Shadowed::Function(signature)), Some(local), _) if local.ty.is_primitive() => {
                return self.apply(signature, call);
            }
            _ => {}
        }
        let arity = call.args.len() as u32;
        self.want(receiver.term, Want::Method { name, arity }, site.into());
        if let Some(owner) = self.summary.def.owner().filter(|_| call.may_call_attribute) {
            self.want(receiver.term, Want::OrAttribute { owner, name }, site.into());
        }
        typed.map_or(Meaning::OPEN, |receiver| self.call_member(receiver, name, call))
    }

    fn call_member(&mut self, receiver: Typed, name: Name, call: &MethodCall) -> Meaning {
        match self.world.called_member(receiver.ty, name, self.summary.def) {
            Lookup::Found(CalledMember::Attribute(attribute)) => {
                if let Source::Inferred(slot) = attribute {
                    let invoke = Want::Method { name: Name::INVOKE, arity: call.args.len() as u32 };
                    self.state(slot, Fact::Want(invoke), call.site);
                }
                let Some(functor) = self.type_of(attribute.into()) else { return Meaning::OPEN };
                match self.world.method(functor.ty, Name::INVOKE).found() {
                    Some(it) => self.call_method(functor, Name::INVOKE, &it.signature, call),
                    None => Meaning::ERROR,
                }
            }
            Lookup::Found(CalledMember::Method(method)) => {
                self.call_method(receiver, name, &method.signature, call)
            }
            Lookup::Missing | Lookup::Unknowable => Meaning::ERROR,
        }
    }

    fn call_method(
        &mut self,
        receiver: Typed,
        name: Name,
        signature: &Signature,
        call: &MethodCall,
    ) -> Meaning {
        match receiver.ty {
            // The value may be any of these functions, so the call counts as a call of each.
            Ty::Callables(callables) if callables.len() > 1 => {
                let mut results = SmallVec::<[_; 4]>::new();
                for signature in callables.iter() {
                    let result = self.apply(signature, call);
                    results.push(self.type_of(result));
                }
                Meaning::Typed(self.join_all(&results).map(|it| Typed { is_firm: false, ..it }))
            }
            Ty::Vector(_) if name != Name::SIZE => {
                self.apply(signature, call);
                Meaning::element_of(receiver, Some(signature.result))
            }
            _ => self.apply(signature, call),
        }
    }

    /// Passes the arguments of `call` to the parameters of `signature`, and gives its result.
    fn apply(&mut self, signature: &Signature, call: &MethodCall) -> Meaning {
        if signature.params.len() == call.args.len() {
            for (&arg, &param) in call.args.iter().zip(&signature.params) {
                self.pass(Argument::Term(arg), param);
            }
        } else {
            self.mark_as_error(signature.params.iter().copied(), call.site);
        }
        signature.result.into()
    }

    /// Gives `params` the error type, for a use that the checker will report. Without it they would
    /// look as if nothing called them and become `Object`, and more errors would follow from that.
    pub(super) fn mark_as_error(&mut self, params: impl IntoIterator<Item = Source>, site: Site) {
        for slot in params.into_iter().filter_map(Source::slot) {
            if slot.is_parameter_like() {
                self.state(slot, Fact::Given(Ty::Error), site);
            }
        }
    }

    /// The variable of a loop over `iterable`. The loop calls `next` and `current`, either on the
    /// value itself or on what its `iter` returns.
    pub(super) fn loop_variable(&mut self, iterable: Operand) -> Meaning {
        self.want(iterable.term, Want::Iterate, iterable.site.into());
        let Some(mut iterator) = self.typed(iterable.term) else { return Meaning::OPEN };
        if let Lookup::Found(Iteration::Indirect { iterator: source }) =
            self.world.iteration(iterator.ty)
        {
            if let Source::Inferred(slot) = source {
                self.state(slot, Fact::Want(Want::Iterate), iterable.site);
            }
            let Some(inner) = self.type_of(source.into()) else { return Meaning::OPEN };
            iterator = inner;
        }
        let Lookup::Found(Iteration::Direct { next, current }) = self.world.iteration(iterator.ty)
        else {
            return Meaning::ERROR;
        };
        self.pass(Argument::Source(next, iterable.site), Source::Known(Ty::Boolean));
        Meaning::element_of(iterator, Some(current))
    }
}
