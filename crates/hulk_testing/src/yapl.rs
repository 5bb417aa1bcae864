//! Random YAPL programs that are well typed, end soon, and run without an error.
//!
//! They end as HULK's do: each loop has a counter that nothing else assigns, and a method calls only
//! those that rank below it, or itself with a smaller `n`. No variable is ever void.

use fastrand::Rng;

const INTEGERS: [&str; 9] = ["0", "1", "1", "2", "3", "7", "(~1)", "65537", "2147483647"];
const STRINGS: [&str; 4] = ["\"\"", "\"a\"", "\"ñ\\t\"", "\"a longer text\""];

pub fn random_yapl_program(rng: &mut Rng) -> String {
    let mut swarm = |forms: u8| -> Vec<u8> {
        (0..forms).flat_map(|form| vec![form; rng.usize(..3)]).chain([0, 1]).collect()
    };
    let (expression_forms, statement_forms) = (swarm(8), swarm(6));
    let mut generator = Generator {
        most_variables: [2, 5, 14][rng.usize(..3)],
        rng: rng.fork(),
        expression_forms,
        statement_forms,
        parents: Vec::new(),
        methods: Vec::new(),
        names_given: 0,
    };
    generator.program()
}

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    String,
    Bool,
    Object,
    Class(usize),
}

impl std::fmt::Display for Type {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Type::Int => write!(f, "Int"),
            Type::String => write!(f, "String"),
            Type::Bool => write!(f, "Bool"),
            Type::Object => write!(f, "Object"),
            Type::Class(class) => write!(f, "C{class}"),
        }
    }
}

/// Class 0 declares them all, and the others may override them. Its position is its rank.
#[derive(Clone)]
struct Method {
    parameters: Vec<Type>,
    result: Type,
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    is_assignable: bool,
}

#[derive(Clone)]
struct Scope {
    variables: Vec<Variable>,
    /// Only the methods below this may be called.
    rank: usize,
    /// Only the classes below this may be made.
    class_limit: usize,
    depth: u8,
}

impl Scope {
    fn with(&self, name: &str, ty: Type, is_assignable: bool) -> Scope {
        let mut scope = self.clone();
        scope.variables.push(Variable { name: name.to_owned(), ty, is_assignable });
        scope
    }

    fn deeper(&self) -> Scope {
        Scope { depth: self.depth.saturating_sub(1), ..self.clone() }
    }

    /// For code that runs several times. It loses a rank, or the program would take too long.
    fn repeated(&self) -> Scope {
        Scope { rank: self.rank.saturating_sub(1), ..self.deeper() }
    }
}

struct Generator {
    rng: Rng,
    /// The forms that this program draws from. A favoured one is there several times.
    expression_forms: Vec<u8>,
    statement_forms: Vec<u8>,
    most_variables: usize,
    /// Of each class. Class 0 is its own.
    parents: Vec<usize>,
    methods: Vec<Method>,
    names_given: usize,
}

impl Generator {
    fn one_of<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn fresh_name(&mut self, stem: &str) -> String {
        self.names_given += 1;
        format!("{stem}{}", self.names_given)
    }

    fn random_type(&mut self, class_limit: usize) -> Type {
        match self.rng.u8(..8) {
            0 => Type::String,
            1 => Type::Bool,
            2 => Type::Object,
            3 | 4 if class_limit > 0 => Type::Class(self.rng.usize(..class_limit)),
            _ => Type::Int,
        }
    }

    fn descends(&self, class: usize, ancestor: usize) -> bool {
        class == ancestor || class > 0 && self.descends(self.parents[class], ancestor)
    }

    fn program(&mut self) -> String {
        let classes = self.rng.usize(1..=4);
        self.parents = (0..classes).map(|class| self.rng.usize(..class.max(1))).collect();
        for _ in 0..self.rng.usize(1..=4) {
            let count = self.rng.usize(..=self.most_variables);
            let parameters = (0..count).map(|_| self.random_type(classes)).collect();
            let result = self.random_type(classes);
            self.methods.push(Method { parameters, result });
        }
        let mut attributes = Vec::new();
        let mut text: String =
            (0..classes).map(|class| self.class(class, &mut attributes)).collect();
        let scope = Scope {
            variables: Vec::new(),
            rank: self.methods.len(),
            class_limit: classes,
            depth: 3,
        };
        let body = self.procedure(Type::Int, 4, &scope);
        text += &format!("class Main inherits IO {{ main() : Object {{ {body} }}; }};\n");
        text
    }

    /// `attributes` has those of each earlier class, inherited ones too.
    fn class(&mut self, class: usize, attributes: &mut Vec<Vec<Variable>>) -> String {
        let parent = if class == 0 { "IO".to_owned() } else { format!("C{}", self.parents[class]) };
        let mut text = format!("class C{class} inherits {parent} {{\n");
        let variables = attributes.get(self.parents[class]).cloned().unwrap_or_default();
        let mut scope = Scope { variables, rank: 0, class_limit: class, depth: 1 };
        for _ in 0..self.rng.usize(..=3) {
            let (name, ty) = (self.fresh_name("x"), self.random_type(class));
            text += &format!("{name} : {ty} <- {};\n", self.expression(ty, &scope));
            scope = scope.with(&name, ty, true);
        }
        attributes.push(scope.variables.clone());
        // Attributes that hold objects may form a cycle, so only the others are shown.
        let basic = scope.variables.iter().filter(|it| !matches!(it.ty, Type::Class(_)));
        let shown: String = basic.map(|it| show(&it.name, it.ty) + "; ").collect();
        text += &format!("show() : SELF_TYPE {{ {{ out_string(type_name()); {shown}self; }} }};\n");
        for rank in 0..self.methods.len() {
            if class == 0 || self.rng.bool() {
                let scope =
                    Scope { rank, class_limit: self.parents.len(), depth: 2, ..scope.clone() };
                text += &self.method(rank, &scope.with("self", Type::Class(class), false));
            }
        }
        text + "};\n"
    }

    fn method(&mut self, rank: usize, scope: &Scope) -> String {
        let Method { parameters, result } = self.methods[rank].clone();
        let (mut scope, mut header) = (scope.with("n", Type::Int, false), "n : Int".to_owned());
        for ty in parameters {
            let name = self.fresh_name("p");
            header += &format!(", {name} : {ty}");
            scope = scope.with(&name, ty, true);
        }
        let body = match self.rng.u8(..3) {
            0 => self.expression(result, &scope),
            1 => self.procedure(result, 2, &scope),
            _ => {
                let scope = scope.repeated();
                let arguments = self.arguments(rank, &scope);
                let last = self.expression(result, &scope);
                let step = self.procedure(result, 1, &scope.with("rest", result, true));
                format!(
                    "if n <= 0 then {last} else \
                     let rest : {result} <- m{rank}(n - 1{arguments}) in {step} fi"
                )
            }
        };
        format!("m{rank}({header}) : {result} {{ {body} }};\n")
    }

    /// Those after `n`, each with its comma.
    fn arguments(&mut self, rank: usize, scope: &Scope) -> String {
        let parameters = self.methods[rank].parameters.clone();
        parameters
            .into_iter()
            .map(|ty| format!(", {}", self.expression(ty, &scope.deeper())))
            .collect()
    }

    /// Declares variables, works with them, shows all in scope, and gives a value.
    fn procedure(&mut self, result: Type, statements: usize, scope: &Scope) -> String {
        let (mut text, mut scope) = ("(".to_owned(), scope.clone());
        for _ in 0..self.rng.usize(1..=self.most_variables) {
            let (name, ty) = (self.fresh_name("v"), self.random_type(scope.class_limit));
            let value = self.expression(ty, &Scope { depth: scope.depth.min(1), ..scope.clone() });
            text += &format!("let {name} : {ty} <- {value} in ");
            scope = scope.with(&name, ty, true);
        }
        text += "{ ";
        for _ in 0..statements {
            text += &(self.statement(&scope) + "; ");
        }
        text.extend(scope.variables.iter().map(|it| show(&it.name, it.ty) + "; "));
        text + &self.expression(result, &scope.deeper()) + "; })"
    }

    fn statement(&mut self, scope: &Scope) -> String {
        let (inner, ty) = (&scope.deeper(), self.random_type(scope.class_limit));
        let form = self.statement_forms[self.rng.usize(..self.statement_forms.len())];
        let statement = match form {
            1 | 2 if scope.depth > 0 => Some(self.while_loop(&scope.repeated())),
            3 if scope.depth > 0 => {
                let condition = self.condition(inner);
                let [then, otherwise] = [(); 2].map(|()| self.statement(inner));
                Some(format!("if {condition} then {then} else {otherwise} fi"))
            }
            4 | 5 => self.assignment(ty, inner),
            _ => None,
        };
        statement.unwrap_or_else(|| show(&self.expression(ty, scope), ty))
    }

    /// Its condition is any at all, joined with a test of its counter.
    fn while_loop(&mut self, scope: &Scope) -> String {
        let (i, done, end) = (self.fresh_name("i"), self.fresh_name("done"), self.rng.u8(..4));
        let scope = &scope.with(&i, Type::Int, false).with(&done, Type::Bool, true);
        let tests = [
            format!("{i} < {end}"),
            format!("{i} != {end}"),
            format!("(not {i} = {end})"),
            format!("(not {end} <= {i})"),
        ];
        let (test, other) = (self.one_of(&tests), self.condition(scope));
        let condition = match self.rng.u8(..9) {
            0 => format!("{test} and {other}"),
            1 => format!("{other} and {test}"),
            2 => format!("not ({i} = {end} or {other})"),
            3 => format!("if {test} then {other} else false fi"),
            4 => format!("(not {done}) and {test}"),
            _ => test,
        };
        let mut body: Vec<_> = (0..self.rng.usize(1..=2)).map(|_| self.statement(scope)).collect();
        if condition.starts_with(&format!("(not {done})")) {
            body.push(format!("if {other} then {done} <- true else 0 fi"));
        }
        body.insert(self.rng.usize(..=body.len()), format!("{i} <- {i} + 1"));
        format!(
            "(let {i} : Int, {done} : Bool in while {condition} loop {{ {}; }} pool)",
            body.join("; ")
        )
    }

    fn variable(&mut self, scope: &Scope, fits: impl Fn(&Variable) -> bool) -> Option<String> {
        let fitting: Vec<_> = scope.variables.iter().filter(|it| fits(it)).collect();
        self.rng.choice(fitting).map(|it| it.name.clone())
    }

    fn assignment(&mut self, ty: Type, scope: &Scope) -> Option<String> {
        let name = self.variable(scope, |it| it.ty == ty && it.is_assignable)?;
        Some(format!("({name} <- {})", self.expression(ty, scope)))
    }

    /// An operand whose type conforms to `ty`.
    fn expression(&mut self, ty: Type, scope: &Scope) -> String {
        let inner = &scope.deeper();
        let form = self.expression_forms[self.rng.usize(..self.expression_forms.len())];
        let compound = match form {
            _ if scope.depth == 0 => None,
            0 | 2 => self.operation(ty, inner),
            1 | 3 => self.call(ty, inner),
            4 => {
                let condition = self.condition(inner);
                let [then, otherwise] = [(); 2].map(|()| self.expression(ty, inner));
                Some(format!("(if {condition} then {then} else {otherwise} fi)"))
            }
            5 => self.assignment(ty, inner),
            6 => Some(format!("{{ {}; {}; }}", self.statement(inner), self.expression(ty, inner))),
            _ => Some(self.case(ty, inner)),
        };
        let leaf = |this: &mut Generator| {
            let variable = this.variable(scope, |it| it.ty == ty).filter(|_| this.rng.u8(..5) > 0);
            variable.unwrap_or_else(|| this.literal(ty, scope))
        };
        compound.unwrap_or_else(|| leaf(self))
    }

    fn literal(&mut self, ty: Type, scope: &Scope) -> String {
        match ty {
            Type::Int => self.one_of(&INTEGERS).to_owned(),
            Type::String => self.one_of(&STRINGS).to_owned(),
            Type::Bool => self.rng.bool().to_string(),
            Type::Object => {
                let any = self.random_type(scope.class_limit);
                self.expression(any, &scope.deeper())
            }
            Type::Class(ancestor) => {
                let classes: Vec<_> =
                    (0..scope.class_limit).filter(|&it| self.descends(it, ancestor)).collect();
                format!("(new C{})", self.one_of(&classes))
            }
        }
    }

    fn call(&mut self, ty: Type, scope: &Scope) -> Option<String> {
        let fits = |&rank: &usize| ty == Type::Object || self.methods[rank].result == ty;
        let rank = self.rng.choice((0..scope.rank).filter(fits).collect::<Vec<_>>())?;
        let class = self.rng.usize(..scope.class_limit);
        let receiver = self.expression(Type::Class(class), scope);
        let dispatch = if self.rng.u8(..4) == 0 {
            format!("@C{}", self.parents[class])
        } else {
            String::new()
        };
        let (times, arguments) = (self.rng.u8(..3), self.arguments(rank, scope));
        Some(format!("{receiver}{dispatch}.m{rank}({times}{arguments})"))
    }

    fn case(&mut self, ty: Type, scope: &Scope) -> String {
        let mut text = format!("(case {} of ", self.expression(Type::Object, scope));
        let tested = self.random_type(scope.class_limit);
        for tested in [tested].into_iter().filter(|&it| it != Type::Object).chain([Type::Object]) {
            let name = self.fresh_name("c");
            let value = self.expression(ty, &scope.with(&name, tested, true));
            text += &format!("{name} : {tested} => {value}; ");
        }
        text + "esac)"
    }

    fn condition(&mut self, scope: &Scope) -> String {
        let operand_type = self.random_type(scope.class_limit);
        let (operand_type, operators): (_, &[&str]) = match (self.rng.u8(..8), operand_type) {
            (0, _) => return self.expression(Type::Bool, scope),
            (1, _) => return format!("(not {})", self.expression(Type::Bool, scope)),
            (2, Type::Class(_)) => {
                return format!("(isvoid {})", self.expression(operand_type, scope));
            }
            (3, _) | (_, Type::Object) => (Type::Bool, &["and", "or"]),
            _ => (operand_type, &["=", "!=", "<", "<=", ">", ">="]),
        };
        let [left, right] = [(); 2].map(|()| self.expression(operand_type, scope));
        format!("({left} {} {right})", self.one_of(operators))
    }

    fn operation(&mut self, ty: Type, scope: &Scope) -> Option<String> {
        let (choice, name) = (self.rng.u8(..8), self.fresh_name("t"));
        let operand_type = if (ty, choice) == (Type::Int, 0) { Type::String } else { ty };
        if ty == Type::Bool {
            return Some(self.condition(scope));
        }
        let left = self.expression(operand_type, scope);
        Some(match (ty, choice) {
            (Type::Int, 0) => format!("{left}.length()"),
            (Type::Int, 1) => format!("(~{left})"),
            (Type::Int, 2) => {
                let divisor = self.expression(ty, scope);
                format!(
                    "(let {name} : Int <- {divisor} in if {name} = 0 then 0 else {left} / {name} fi)"
                )
            }
            (Type::Int, _) => {
                format!(
                    "({left} {} {})",
                    self.one_of(&["+", "+", "-", "*"]),
                    self.expression(ty, scope)
                )
            }
            (Type::String, 0 | 1) => format!(
                "(let {name} : String <- {left} in {name}.substr({name}.length() / 3, {name}.length() / 2))"
            ),
            // With any string on both sides, a loop could double its length in each pass.
            (Type::String, 2..=4) => format!("{left}.concat({})", self.one_of(&STRINGS)),
            (Type::String, _) => format!("({} + {left})", self.one_of(&STRINGS)),
            (Type::Class(_), 0..=3) => format!("{left}.copy()"),
            _ => return None,
        })
    }
}

/// Evaluates `value` once, and prints what can be seen of it.
fn show(value: &str, ty: Type) -> String {
    let call = match ty {
        Type::Int => format!("out_int({value})"),
        Type::String => format!("out_string({value})"),
        Type::Bool => format!("out_bool({value})"),
        Type::Class(_) => format!("{value}.show()"),
        Type::Object => format!(
            "(case {value} of i : Int => out_int(i); s : String => out_string(s); \
             o : Object => out_string(o.type_name()); esac)"
        ),
    };
    call + ".out_string(\"\\n\")"
}
