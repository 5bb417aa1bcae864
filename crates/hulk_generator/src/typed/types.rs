//! The types of a program, planned before any code so that all code can use them.

use std::fmt;

use super::Generator;
use super::scope::MAIN_RANK;
use crate::Feature;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Number,
    String,
    Boolean,
    Object,
    Class(usize),
    Protocol(usize),
    Vector(Box<Type>),
    Iterable(Box<Type>),
    Function(Box<Signature>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Signature {
    pub(super) parameters: Vec<Type>,
    pub(super) result: Type,
}

/// A method's name. Protocols have its signature, and each class one that conforms to it, so a
/// type conforms to a protocol exactly when it has all of its selectors.
#[derive(Clone)]
pub(super) struct Selector {
    pub(super) rank: u8,
    pub(super) is_pure: bool,
    pub(super) signature: Signature,
}

/// Its parameters and attributes mention only earlier classes, so making one always ends.
#[derive(Clone, Default)]
pub(super) struct Class {
    pub(super) parent: Option<usize>,
    pub(super) inherits_parameters: bool,
    pub(super) parameters: Vec<Type>,
    pub(super) attributes: Vec<Type>,
    /// The number in the name of its first attribute.
    pub(super) first_attribute: usize,
    /// Inherited ones too.
    selectors: Vec<usize>,
    /// The signature of each of `selectors`.
    signatures: Vec<Signature>,
}

#[derive(Clone)]
pub(super) struct Protocol {
    pub(super) extends: Vec<usize>,
    /// Inherited ones too.
    pub(super) selectors: Vec<usize>,
}

pub(super) const PRIMITIVES: [Type; 3] = [Type::Number, Type::String, Type::Boolean];

impl Type {
    pub(super) fn is_primitive(&self) -> bool {
        PRIMITIVES.contains(self)
    }

    pub(super) fn vector(&self) -> Type {
        Type::Vector(Box::new(self.clone()))
    }

    pub(super) fn iterable(&self) -> Type {
        Type::Iterable(Box::new(self.clone()))
    }

    /// As it is written before `[` or `*`.
    pub(super) fn as_element(&self) -> String {
        if matches!(self, Type::Function(_)) { format!("({self})") } else { self.to_string() }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Number | Type::String | Type::Boolean | Type::Object => write!(f, "{self:?}"),
            Type::Class(class) => write!(f, "C{class}"),
            Type::Protocol(protocol) => write!(f, "P{protocol}"),
            Type::Vector(element) => write!(f, "{}[]", element.as_element()),
            Type::Iterable(element) => write!(f, "{}*", element.as_element()),
            Type::Function(signature) => {
                let parameters: Vec<_> = signature.parameters.iter().map(Type::to_string).collect();
                write!(f, "({}) -> {}", parameters.join(", "), signature.result)
            }
        }
    }
}

impl Generator {
    pub(super) fn plan_types(&mut self) {
        if !self.has(Feature::Types) {
            return;
        }
        let most = self.habits.most_declarations;
        let selector_count = self.rng.usize(1..=most);
        for index in 0..self.rng.usize(1..=most) {
            let parent = (index > 0 && self.chance(60)).then(|| self.rng.usize(..index));
            let mut selectors = parent.map_or(Vec::new(), |it| self.classes[it].selectors.clone());
            for selector in 0..selector_count {
                if !selectors.contains(&selector) && (selectors.is_empty() || self.chance(40)) {
                    selectors.push(selector);
                }
            }
            self.classes.push(Class { parent, selectors, ..Class::default() });
        }
        if self.has(Feature::Protocols) {
            for _ in 0..self.rng.usize(1..most) {
                self.plan_protocol();
            }
        }
        for _ in 0..selector_count {
            let signature = self.signature(self.classes.len(), 1);
            let (rank, is_pure) = (self.rng.u8(..MAIN_RANK), self.chance(self.habits.purity));
            self.selectors.push(Selector { rank, is_pure, signature });
        }
        for class in 0..self.classes.len() {
            self.plan_members(class);
        }
    }

    /// It has some of the methods of one class, so that it has values.
    fn plan_protocol(&mut self) {
        let witness = self.rng.usize(..self.classes.len());
        let available = self.classes[witness].selectors.clone();
        let mut protocol =
            Protocol { extends: Vec::new(), selectors: vec![self.one_of(&available)] };
        for other in 0..self.protocols.len() {
            let may_extend = protocol.extends.is_empty() || self.has(Feature::Extensions);
            let fits = self.conforms(&Type::Class(witness), &Type::Protocol(other));
            if may_extend && fits && self.chance(60) {
                protocol.extends.push(other);
                protocol.selectors.extend(&self.protocols[other].selectors);
            }
        }
        protocol.selectors.sort_unstable();
        protocol.selectors.dedup();
        self.protocols.push(protocol);
    }

    fn plan_members(&mut self, index: usize) {
        let mut class = self.classes[index].clone();
        let parent = class.parent.map(|it| self.classes[it].clone()).unwrap_or_default();
        class.inherits_parameters = class.parent.is_some() && self.chance(40);
        class.parameters =
            if class.inherits_parameters { parent.parameters } else { self.types(index, 1) };
        class.attributes = self.types(index, 1);
        if !self.has(Feature::Extensions) {
            class.first_attribute = parent.first_attribute + parent.attributes.len();
        }
        class.signatures = parent.signatures;
        for &selector in &class.selectors[parent.selectors.len()..] {
            let general = self.selectors[selector].signature.clone();
            let is_varied =
                self.habits.widening > 0 && self.has(Feature::Protocols) && self.chance(60);
            let limit = self.classes.len();
            class.signatures.push(if is_varied { self.variant(&general, limit) } else { general });
        }
        self.classes[index] = class;
    }

    /// A type that has a value made of the classes below `limit`.
    pub(super) fn random_type(&mut self, limit: usize, depth: u8) -> Type {
        match self.rng.u8(..if depth == 0 { 10 } else { 15 }) {
            0..=2 => Type::Number,
            3 => Type::String,
            4 if self.has(Feature::Conditionals) => Type::Boolean,
            5 if self.habits.widening > 0 && self.has(Feature::Casts) => Type::Object,
            10 | 11 if self.has_vectors() => self.element_type(limit, depth - 1).vector(),
            12 if self.has(Feature::Iterables) => self.element_type(limit, depth - 1).iterable(),
            13 | 14 if self.has(Feature::Lambdas) || self.has(Feature::Functors) => {
                Type::Function(Box::new(self.signature(limit, depth - 1)))
            }
            5..=9 if limit > 0 => self.pick(self.declared_types(limit)).unwrap_or(Type::Number),
            _ => self.random_type(limit, depth),
        }
    }

    pub(super) fn has_vectors(&self) -> bool {
        self.has(Feature::Arrays) || self.has(Feature::Vectors)
    }

    /// Whether `T[]` and `T*` may be written for this type.
    pub(super) fn can_be_element(&self, ty: &Type) -> bool {
        self.has(Feature::Extensions) || !matches!(ty, Type::Function(_) | Type::Iterable(_))
    }

    fn element_type(&mut self, limit: usize, depth: u8) -> Type {
        let ty = self.random_type(limit, depth);
        if self.can_be_element(&ty) { ty } else { Type::Number }
    }

    pub(super) fn types(&mut self, limit: usize, depth: u8) -> Vec<Type> {
        (0..self.rng.usize(..=2)).map(|_| self.random_type(limit, depth)).collect()
    }

    fn signature(&mut self, limit: usize, depth: u8) -> Signature {
        Signature { parameters: self.types(limit, depth), result: self.random_type(limit, depth) }
    }

    pub(super) fn declared_types(&self, limit: usize) -> Vec<Type> {
        let classes = (0..limit).map(Type::Class);
        let protocols = (0..self.protocols.len()).map(Type::Protocol);
        let has_value = |ty: &Type| classes.clone().any(|class| self.conforms(&class, ty));
        classes.clone().chain(protocols.filter(has_value)).collect()
    }

    /// A signature that can stand in for this one.
    fn variant(&mut self, signature: &Signature, limit: usize) -> Signature {
        Signature {
            parameters: signature.parameters.iter().map(|it| self.supertype(it)).collect(),
            result: self.subtype(&signature.result, limit),
        }
    }

    pub(super) fn subtype(&mut self, ty: &Type, limit: usize) -> Type {
        match ty {
            Type::Object => {
                let depth = u8::from(self.chance(30));
                Some(self.random_type(limit, depth)).filter(|it| self.conforms(it, ty))
            }
            Type::Class(_) | Type::Protocol(_) => {
                let mut declared = self.declared_types(limit);
                declared.retain(|it| self.conforms(it, ty));
                self.pick(declared)
            }
            Type::Iterable(element) if self.has(Feature::Vectors) && self.chance(50) => {
                Some(self.subtype(element, limit).vector())
            }
            Type::Iterable(element) => Some(self.subtype(element, limit).iterable()),
            Type::Function(it) if self.has(Feature::Functors) => {
                Some(Type::Function(Box::new(self.variant(it, limit))))
            }
            _ => None,
        }
        .unwrap_or_else(|| ty.clone())
    }

    fn supertype(&mut self, ty: &Type) -> Type {
        let mut candidates = self.declared_types(self.classes.len());
        candidates.push(ty.clone());
        candidates.extend(self.has(Feature::Casts).then_some(Type::Object));
        if let Type::Vector(element) = ty
            && self.has(Feature::Iterables)
        {
            candidates.push(element.iterable());
        }
        candidates.retain(|it| self.conforms(ty, it));
        self.one_of(&candidates)
    }

    /// It may deny what the language allows, never the reverse.
    pub(super) fn conforms(&self, ty: &Type, target: &Type) -> bool {
        match (ty, target) {
            _ if ty == target => true,
            (_, Type::Object) if !self.has(Feature::Extensions) => {
                ty.is_primitive() || matches!(ty, Type::Class(_))
            }
            // Or `x := [x, x]` in a loop would make a value that takes for ever to print.
            (Type::Vector(element) | Type::Iterable(element), Type::Object) => {
                element.is_primitive()
            }
            (_, Type::Object) => true,
            (Type::Class(class), Type::Class(_)) => self.classes[*class]
                .parent
                .is_some_and(|it| self.conforms(&Type::Class(it), target)),
            (Type::Class(_) | Type::Protocol(_), Type::Protocol(protocol)) => {
                let has = |selector| self.selectors_of(ty).contains(selector);
                self.protocols[*protocol].selectors.iter().all(has)
            }
            (Type::Vector(_), Type::Iterable(_)) if !self.has(Feature::Vectors) => false,
            (Type::Vector(element) | Type::Iterable(element), Type::Iterable(wanted)) => {
                self.conforms(element, wanted)
            }
            _ => false,
        }
    }

    fn selectors_of(&self, ty: &Type) -> &[usize] {
        match *ty {
            Type::Class(class) => &self.classes[class].selectors,
            Type::Protocol(protocol) => &self.protocols[protocol].selectors,
            _ => &[],
        }
    }

    /// Each selector of the type, with the signature that it has there.
    pub(super) fn methods(&self, ty: &Type) -> Vec<(usize, Signature)> {
        let with_signature = |(position, &selector): (usize, &usize)| match *ty {
            Type::Class(class) => (selector, self.classes[class].signatures[position].clone()),
            _ => (selector, self.selectors[selector].signature.clone()),
        };
        self.selectors_of(ty).iter().enumerate().map(with_signature).collect()
    }
}
