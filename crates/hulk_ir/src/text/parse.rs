//! Reads a module's declarations. The result refers to nothing undeclared, but is not verified.

use std::str::FromStr;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::line::{Line, ParseError, Parsed};
use crate::{
    Class, ClassId, ClassKind, ClassSet, Field, FieldId, Function, FunctionId, Global, Module,
    Place, PlaceId, Selector, SelectorId, Site, SiteId, StringId, Type,
};

pub(super) struct Parser {
    pub(super) module: Module,
    strings: FxHashMap<Arc<str>, StringId>,
    /// No table has more entries than the text has bytes.
    pub(super) largest_index: usize,
    /// The class that fields and methods go to.
    class: Option<ClassId>,
}

impl FromStr for Module {
    type Err = ParseError;

    fn from_str(text: &str) -> Parsed<Module> {
        let lines: Vec<Line> = Line::all(text).collect();
        let starts_function = |line: &Line| line.clone().word() == "function";
        let first_function = lines.iter().position(starts_function).unwrap_or(lines.len());
        let (declarations, bodies) = lines.split_at(first_function);
        let bodies: Vec<&[Line]> = bodies.chunk_by(|_, next| !starts_function(next)).collect();

        let mut parser = Parser::new(text.len());
        parser.make_room(declarations)?;
        for body in &bodies {
            parser.declare_function(body[0])?;
        }
        for &(mut line) in declarations {
            parser.declaration(&mut line)?;
            line.end()?;
        }
        for (function, body) in FunctionId::all(bodies.len()).zip(bodies) {
            parser.body(function, body)?;
        }
        Ok(parser.module)
    }
}

impl Parser {
    fn new(largest_index: usize) -> Parser {
        Parser {
            module: Module::default(),
            strings: FxHashMap::default(),
            largest_index,
            class: None,
        }
    }

    pub(super) fn intern(&mut self, text: &str) -> StringId {
        let strings = &mut self.module.strings;
        *self
            .strings
            .entry(text.into())
            .or_insert_with_key(|text| StringId::push(strings, text.clone()))
    }

    /// Classes can be named before they are declared, and fields are declared out of order.
    fn make_room(&mut self, declarations: &[Line]) -> Parsed<()> {
        let Module { classes, fields, .. } = &mut self.module;
        for &(mut line) in declarations {
            match line.word() {
                "class" if line.clone().reference(ClassId::STRING.index() + 1).is_err() => {
                    let name = line.declaration(classes.len())?;
                    classes.push(Class::new(&name, ClassKind::Object));
                }
                "field" => fields.push(Field { name: "".into(), class: ClassId(0), ty: Type::Any }),
                _ => {}
            }
        }
        Ok(())
    }

    fn declare_function(&mut self, mut line: Line) -> Parsed<()> {
        line.word();
        let name = line.declaration(self.module.functions.len())?;
        let mut function = Function::new(name.into(), &[], Type::Any);
        function.blocks[0].parameters = self.parameters(&mut line, &mut function)?;
        line.expect("->")?;
        function.result = line.ty()?;
        self.module.functions.push(function);
        line.end()
    }

    fn declaration(&mut self, line: &mut Line) -> Parsed<()> {
        let (start, module) = (*line, &mut self.module);
        match (line.word(), self.class) {
            ("unset", _) => module.unset_phrase = line.quoted()?.into(),
            ("entry", _) => module.entry = FunctionId(line.named()?.1),
            ("selector", _) => {
                let name = line.declaration(module.selectors.len())?.into();
                let parameters = line.list(Line::ty)?;
                line.expect("->")?;
                module.selectors.push(Selector { name, parameters, result: line.ty()? });
            }
            ("class", _) => self.class = Some(self.class_header(line)?),
            ("field", Some(class)) => {
                let name = line.clone().named()?.0.into();
                let field = FieldId(line.reference(module.fields.len())?);
                line.expect(":")?;
                module.fields[field] = Field { name, class, ty: line.ty()? };
                module.classes[class].fields.push(field);
            }
            ("method", Some(class)) => {
                let selector = SelectorId(line.reference(module.selectors.len())?);
                line.expect("=")?;
                let function = FunctionId(line.reference(module.functions.len())?);
                module.classes[class].methods.push((selector, function));
            }
            ("set", _) => {
                line.declaration(module.class_sets.len())?;
                let roots = line.list(|line| line.reference(module.classes.len()).map(ClassId))?;
                module.class_sets.push(ClassSet { roots });
            }
            ("global", _) => {
                let name = line.declaration(module.globals.len())?.into();
                line.expect(":")?;
                module.globals.push(Global { name, ty: line.ty()? });
            }
            ("string", _) => {
                line.declaration(module.strings.len())?;
                let text: Arc<str> = line.quoted()?.into();
                self.strings.insert(text.clone(), StringId::push(&mut module.strings, text));
            }
            ("place", _) => {
                line.declaration(module.places.len())?;
                module.places.push(place(line)?);
            }
            ("site", _) => self.site_declaration(line)?,
            _ => return start.expected("a declaration"),
        }
        Ok(())
    }

    fn class_header(&mut self, line: &mut Line) -> Parsed<ClassId> {
        let module = &mut self.module;
        let (name, count) = (line.clone().named()?.0, module.classes.len());
        let class = ClassId(line.reference(count)?);
        module.classes[class].name = name.into();
        if line.eat("of ") {
            module.classes[class].kind = ClassKind::Vector(line.ty()?);
        }
        if line.eat("inherits ") {
            let parent = ClassId(line.reference(count)?);
            if module.ancestry(parent).any(|ancestor| ancestor == class) {
                return line.error("the class is its own ancestor");
            }
            module.classes[class].parent = Some(parent);
        }
        Ok(class)
    }

    fn site_declaration(&mut self, line: &mut Line) -> Parsed<()> {
        line.declaration(self.module.sites.len())?;
        line.expect("place")?;
        let place = PlaceId(line.reference(self.module.places.len())?);
        line.expect("in")?;
        let function = self.intern(&line.quoted()?);
        let inlined_at = self.site(line)?;
        let depth = 1 + self.module.call_weight(inlined_at);
        self.module.sites.push(Site { place, function, inlined_at, depth });
        Ok(())
    }

    /// The `at #index` that may end a line.
    pub(super) fn site(&self, line: &mut Line) -> Parsed<Option<SiteId>> {
        line.eat("at ").then(|| line.reference(self.module.sites.len()).map(SiteId)).transpose()
    }
}

fn place(line: &mut Line) -> Parsed<Place> {
    let path = line.quoted()?.into();
    let mut after = |separator| line.expect(separator).and_then(|()| line.literal());
    let (first_line, column) = (after("")?, after(":")?);
    let (end_line, end_column, text_column) = (after("to")?, after(":")?, after("from")?);
    let text = line.quoted()?.into();
    Ok(Place { path, line: first_line, column, end_line, end_column, text, text_column })
}
