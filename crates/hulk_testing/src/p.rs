//! Random P programs that are well typed and end soon. Their only run-time error is an overflow.
//!
//! They end as HULK's do: each loop has a counter that nothing else assigns, and a subprogram calls
//! only earlier ones, or itself with a smaller `n`. Every variable is set before it is read, and
//! every sequence has at least two elements.

use fastrand::Rng;

pub fn random_p_program(rng: &mut Rng) -> String {
    let statement_forms =
        (0..9).flat_map(|form| vec![form; rng.usize(..3)]).chain([0, 1]).collect();
    let mut generator = Generator {
        most_variables: [3, 6, 16][rng.usize(..3)],
        rng: rng.fork(),
        statement_forms,
        subprograms: Vec::new(),
        counters: Vec::new(),
        names_given: 0,
    };
    generator.program()
}

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Num,
    Log,
    NumSeq,
    LogSeq,
}

impl Type {
    fn name(self) -> &'static str {
        ["NUM", "LOG", "SEQ(NUM)", "SEQ(LOG)"][self as usize]
    }

    fn element(self) -> Option<Type> {
        [None, None, Some(Type::Num), Some(Type::Log)][self as usize]
    }
}

/// Its position is its rank. It takes `n` before its other parameters.
#[derive(Clone)]
struct Subprogram {
    parameters: Vec<Type>,
    /// A procedure has none.
    results: Vec<Type>,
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
    /// Only the subprograms below this may be called.
    rank: usize,
    depth: u8,
    /// What a `dev` gives here.
    results: Vec<Type>,
    is_in_loop: bool,
}

impl Scope {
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
    statement_forms: Vec<u8>,
    most_variables: usize,
    subprograms: Vec<Subprogram>,
    /// Those of the loops in the current body, which must declare them.
    counters: Vec<Variable>,
    names_given: usize,
}

impl Generator {
    fn one_of<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn random_type(&mut self) -> Type {
        self.one_of(&[
            Type::Num,
            Type::Num,
            Type::Num,
            Type::Log,
            Type::NumSeq,
            Type::NumSeq,
            Type::LogSeq,
        ])
    }

    fn fresh_variable(&mut self, ty: Type, is_assignable: bool) -> Variable {
        self.names_given += 1;
        Variable { name: format!("v{}", self.names_given), ty, is_assignable }
    }

    fn fresh_variables(
        &mut self,
        fewest: usize,
        most: usize,
        is_assignable: bool,
    ) -> Vec<Variable> {
        let types: Vec<_> =
            (0..self.rng.usize(fewest..=most)).map(|_| self.random_type()).collect();
        types.into_iter().map(|ty| self.fresh_variable(ty, is_assignable)).collect()
    }

    fn program(&mut self) -> String {
        let globals = self.fresh_variables(2, self.most_variables, true);
        // Only a few, and only in some programs: a variable that is shared lives in another place.
        let shared = &globals[..self.one_of(&[0, 0, 2])];
        let subprograms: String =
            (0..self.rng.usize(..=4)).map(|_| self.subprogram(shared)).collect();
        let rank = self.subprograms.len();
        let scope =
            Scope { variables: Vec::new(), rank, depth: 3, results: Vec::new(), is_in_loop: false };
        let (start, scope) = self.initialise(&globals, &scope);
        let body = self.block(5, &scope) + &show_all(&scope);
        let variables = self.declarations(&globals);
        format!("PROGRAMA\n{variables}SUBPROGRAMAS\n{subprograms}INSTRUCCIONES\n{start}{body}")
    }

    fn declarations(&mut self, variables: &[Variable]) -> String {
        let counters = std::mem::take(&mut self.counters);
        let declare = |it: &Variable| format!("{}: {}; ", it.name, it.ty.name());
        format!(
            "VARIABLES {}\n",
            variables.iter().chain(&counters).map(declare).collect::<String>()
        )
    }

    /// Statements that give each of the variables a value, and the scope after them.
    fn initialise(&mut self, variables: &[Variable], scope: &Scope) -> (String, Scope) {
        let (mut text, mut scope) = (String::new(), scope.clone());
        for variable in variables {
            let value = self.expression(variable.ty, &Scope { rank: 0, depth: 1, ..scope.clone() });
            text += &format!("{} = {value};\n", variable.name);
            scope.variables.push(variable.clone());
        }
        (text, scope)
    }

    fn subprogram(&mut self, shared: &[Variable]) -> String {
        let (rank, is_function) = (self.subprograms.len(), self.rng.u8(..3) > 0);
        let parameters = self.fresh_variables(0, self.most_variables, !is_function);
        let outputs = if is_function { self.fresh_variables(1, 2, true) } else { Vec::new() };
        let locals = self.fresh_variables(0, self.most_variables, true);
        let types = |variables: &[Variable]| variables.iter().map(|it| it.ty).collect::<Vec<_>>();
        let results = types(&outputs);
        self.subprograms
            .push(Subprogram { parameters: types(&parameters), results: results.clone() });

        let times = Variable { name: "n".to_owned(), ty: Type::Num, is_assignable: false };
        let inputs = [vec![times], parameters].concat();
        // Functions leave the program's variables alone, so an assertion may call them.
        let variables = [&inputs[..], if is_function { &[] } else { shared }].concat();
        let scope = Scope { variables, rank, depth: 2, results, is_in_loop: false };
        let (mut body, mut scope) = self.initialise(&[&outputs[..], &locals].concat(), &scope);
        if self.rng.u8(..3) == 0 {
            scope = scope.repeated();
            let call = self.call_statement(rank, "n - 1", &scope);
            body += &format!("si n > 0 entonces {call} fsi\n");
        }
        body += &(self.block(2, &scope) + &show_all(&scope));

        let list = |variables: &[Variable]| {
            let typed = variables.iter().map(|it| format!("{} {}", it.ty.name(), it.name));
            typed.collect::<Vec<_>>().join(", ")
        };
        let (inputs, outputs) = (list(&inputs), list(&outputs));
        let end = if is_function { self.dev(&scope) } else { String::new() };
        let body = format!("{}INSTRUCCIONES\n{body}{end}", self.declarations(&locals));
        if is_function {
            format!("FUNCION s{rank}({inputs}) dev ({outputs})\n{body}\nFFUNCION\n")
        } else {
            format!("PROCEDIMIENTO s{rank}({inputs})\n{body}FPROCEDIMIENTO\n")
        }
    }

    fn dev(&mut self, scope: &Scope) -> String {
        let values: Vec<_> = scope.results.iter().map(|&ty| self.expression(ty, scope)).collect();
        format!("dev {};", values.join(", "))
    }

    fn block(&mut self, most: usize, scope: &Scope) -> String {
        (0..self.rng.usize(most.div_ceil(2)..=most)).map(|_| self.statement(scope) + "\n").collect()
    }

    fn statement(&mut self, scope: &Scope) -> String {
        let inner = &scope.deeper();
        match self.statement_forms[self.rng.usize(..self.statement_forms.len())] {
            1 | 2 if scope.depth > 0 => self.while_loop(scope),
            3 if scope.depth > 0 => {
                let (condition, then) = (self.condition(inner), self.block(2, inner));
                let otherwise = if self.rng.bool() { self.block(2, inner) } else { String::new() };
                format!("si {condition} entonces\n{then}sino\n{otherwise}fsi")
            }
            4 | 5 => {
                let types: Vec<_> =
                    (0..self.rng.usize(1..=3)).map(|_| self.random_type()).collect();
                let pairs = types
                    .into_iter()
                    .filter_map(|ty| Some((self.target(ty, scope)?, self.expression(ty, inner))));
                let (targets, values): (Vec<_>, Vec<_>) = pairs.unzip();
                if targets.is_empty() {
                    return self.statement(inner);
                }
                format!("{} = {};", targets.join(", "), values.join(", "))
            }
            6 if scope.rank > 0 => {
                let (rank, times) = (self.rng.usize(..scope.rank), self.rng.u8(..3));
                self.call_statement(rank, &times.to_string(), inner)
            }
            7 if scope.is_in_loop => format!("si {} entonces ruptura; fsi", self.condition(inner)),
            7 if !scope.results.is_empty() => {
                format!("si {} entonces {} fsi", self.condition(inner), self.dev(inner))
            }
            8 => {
                let claim = self.condition(inner);
                format!("{{ PARATODO(k:[0, 1], {claim}) || EXISTE(k:[1, 2], !{claim}) }}")
            }
            _ => {
                let ty = self.random_type();
                format!("mostrar({});", self.expression(ty, &Scope { depth: 2, ..scope.clone() }))
            }
        }
    }

    /// Its condition is any at all, joined with a test of its counter.
    fn while_loop(&mut self, scope: &Scope) -> String {
        let (counter, end) = (self.fresh_variable(Type::Num, false), self.rng.u8(..4));
        let mut scope = Scope { is_in_loop: true, ..scope.repeated() };
        scope.variables.push(counter.clone());
        let (i, other) = (counter.name.clone(), self.condition(&scope.deeper()));
        self.counters.push(counter);
        let tests = [
            format!("{i} < {end}"),
            format!("{i} != {end}"),
            format!("!({i} == {end})"),
            format!("!({i} >= {end})"),
        ];
        let test = self.one_of(&tests);
        let condition = match self.rng.u8(..7) {
            0 => format!("{test} && {other}"),
            1 => format!("{other} && {test}"),
            2 => format!("!({i} == {end} || {other})"),
            _ => test,
        };
        let progress =
            if self.rng.u8(..4) == 0 { format!("{{avance: {end} - {i}}}") } else { String::new() };
        let mut body = [self.block(2, &scope), format!("{i} = {i} + 1;\n")];
        self.rng.shuffle(&mut body);
        format!("{i} = 0; mientras {condition} hacer {progress}\n{}fmientras", body.concat())
    }

    fn variable(&mut self, scope: &Scope, fits: impl Fn(&Variable) -> bool) -> Option<String> {
        let fitting: Vec<_> = scope.variables.iter().filter(|it| fits(it)).collect();
        self.rng.choice(fitting).map(|it| it.name.clone())
    }

    /// A variable or an element that may be assigned.
    fn target(&mut self, ty: Type, scope: &Scope) -> Option<String> {
        let sequence = self.variable(scope, |it| it.is_assignable && it.ty.element() == Some(ty));
        match sequence {
            Some(name) if self.rng.u8(..3) == 0 => Some(format!("{name}[{}]", self.rng.u8(..2))),
            _ => self.variable(scope, |it| it.is_assignable && it.ty == ty),
        }
    }

    fn element_of(&mut self, sequence: &str) -> String {
        let last = format!("ultima_posicion({sequence})");
        format!("{sequence}[{}]", self.one_of(&["0", "1", &last]))
    }

    /// A call whose results are stored, if there are places for them.
    fn call_statement(&mut self, rank: usize, times: &str, scope: &Scope) -> String {
        let (call, results) =
            (self.call(rank, times, scope), self.subprograms[rank].results.clone());
        let targets: Option<Vec<_>> =
            results.into_iter().map(|ty| self.target(ty, scope)).collect();
        match targets {
            Some(targets) if !targets.is_empty() => format!("{} = {call};", targets.join(", ")),
            _ => format!("{call};"),
        }
    }

    fn call(&mut self, rank: usize, times: &str, scope: &Scope) -> String {
        let mut text = format!("s{rank}({times}");
        for ty in self.subprograms[rank].parameters.clone() {
            // A procedure gets a bare name by reference, and must not get a counter so.
            let shared = self.variable(scope, |it| it.is_assignable && it.ty == ty);
            text += &match shared.filter(|_| self.rng.bool()) {
                Some(name) => format!(", {name}"),
                None => format!(", ({})", self.expression(ty, &scope.deeper())),
            };
        }
        text + ")"
    }

    fn condition(&mut self, scope: &Scope) -> String {
        let inner = &scope.deeper();
        match self.rng.u8(..8) {
            0 | 1 if scope.depth > 0 => {
                let [left, right] = [(); 2].map(|()| self.condition(inner));
                format!("({left} {} {right})", self.one_of(&["&&", "||"]))
            }
            2 if scope.depth > 0 => format!("(!{})", self.condition(inner)),
            3 => self.expression(Type::Log, scope),
            _ => {
                let ty = self.random_type();
                let operators =
                    &["==", "!=", "<", "<=", ">", ">="][..if ty == Type::Num { 6 } else { 2 }];
                let [left, right] = [(); 2].map(|()| self.expression(ty, scope));
                format!("({left} {} {right})", self.one_of(operators))
            }
        }
    }

    fn expression(&mut self, ty: Type, scope: &Scope) -> String {
        let inner = &scope.deeper();
        let found = match self.rng.u8(if scope.depth == 0 { 0..5 } else { 0..11 }) {
            0 => None,
            1 => self
                .variable(scope, |it| it.ty.element() == Some(ty))
                .map(|it| self.element_of(&it)),
            5..=8 if ty == Type::Num => {
                let left = self.expression(ty, inner);
                Some(match self.rng.u8(..6) {
                    0 => format!("(-{left})"),
                    1 => format!("({left} * {})", self.rng.u8(..4)),
                    _ => format!(
                        "({left} {} {})",
                        self.one_of(&["+", "-"]),
                        self.expression(ty, inner)
                    ),
                })
            }
            9 | 10 => {
                let ranks = (0..scope.rank).filter(|&it| self.subprograms[it].results == [ty]);
                let (rank, times) = (self.rng.choice(ranks.collect::<Vec<_>>()), self.rng.u8(..3));
                rank.map(|rank| self.call(rank, &times.to_string(), inner))
            }
            _ => self.variable(scope, |it| it.ty == ty),
        };
        found.unwrap_or_else(|| match (ty, ty.element()) {
            (_, Some(element)) => {
                let elements = (0..self.rng.usize(2..=3)).map(|_| self.expression(element, inner));
                format!("[{}]", elements.collect::<Vec<_>>().join(", "))
            }
            (Type::Num, _) => {
                self.one_of(&["0", "1", "1", "2", "3", "7", "9007199254740993"]).to_owned()
            }
            _ => self.one_of(&["T", "F"]).to_owned(),
        })
    }
}

fn show_all(scope: &Scope) -> String {
    let names: Vec<_> = scope.variables.iter().map(|it| it.name.as_str()).collect();
    format!("mostrar({});\n", names.join(", "))
}
