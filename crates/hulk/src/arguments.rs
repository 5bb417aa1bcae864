//! The command line. The doc comments here are the text of `--help` and of the manual pages.

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum};
use hulk_compare::{Features, parse_features};
use hulk_project::Language;
use hulk_render::Format;

const EXAMPLES_AND_EXIT_CODES: &str = "\
To begin:
  hulk new hello && cd hello
  hulk check --watch          see errors as you save
  hulk run

Exit codes:
  0  fine               3  semantic error     64  wrong usage
  1  lexical error      4  run-time error     66  cannot read or write a file
  2  syntactic error                          70  a bug in hulk";

const WHAT_A_PROGRAM_IS: &str = "\
A directory with a `hulk.toml` is one program, and naming one of its files means
all of it. In a directory without one, the HULK files are one program if at most
one of them ends in a main expression; otherwise each is a program. So is every
YAPL, P and LIS file.";

const COMPILERS_AND_FEATURES: &str = "\
`COMPILER FILE` must write `./output`, or exit with 1, 2 or 3 for a lexical,
syntactic or semantic error. It runs with your rights: this is no sandbox.

Standard features, in order:
  expressions functions variables conditionals loops types type-checking casts
  inference protocols iterables arrays vectors lambdas functors macros def-macros
Only if asked for:
  short-circuit evaluation-order captured-assignment number-formatting
  strong-inference extensions
Lists:
  --features course                  what the course's suite tests
  --features ..loops                 all up to loops
  --features no-macros,no-vectors    the standard ones but these
  --features standard,short-circuit  one more";

const STAGES: &str = "\
Stages:
  tokens     What the lexer makes of the text
  syntax     The syntax tree
  inference  How the types were inferred, round by round
  types      Every signature, inferred parts included
  expanded   The source with its macros expanded
  ir         The whole program in the intermediate representation
  bytecode   The whole program as the interpreter runs it";

/// Check, run and build programs in HULK, YAPL, P and LIS
#[derive(Parser)]
#[command(
    name = "hulk",
    version,
    arg_required_else_help = true,
    override_usage = "hulk <COMMAND> [OPTIONS]\n       hulk <FILE>",
    after_help = EXAMPLES_AND_EXIT_CODES
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Option<Command>,
    /// Compile FILE to `./output`, as the course's grader expects
    pub(crate) file: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) shared: Shared,
}

/// A program made by `hulk build`
#[derive(Parser)]
pub(crate) struct ProgramArguments {
    #[command(flatten)]
    pub(crate) limits: Limits,
    #[command(flatten)]
    pub(crate) display: Display,
}

#[derive(Args)]
#[command(next_help_heading = "Shared options", next_display_order = 100)]
pub(crate) struct Shared {
    /// Reject non-standard forms, such as `&&`
    #[arg(long, global = true)]
    pub(crate) strict: bool,
    /// hulk, yapl, p or lis, where a file's ending does not tell
    #[arg(long, global = true, value_name = "NAME", hide_possible_values = true)]
    #[arg(ignore_case = true, value_parser = language_parser())]
    pub(crate) language: Option<Language>,
    #[command(flatten)]
    pub(crate) display: Display,
}

#[derive(Args, Clone, Copy, Default)]
pub(crate) struct Display {
    /// pretty (the default), short, json or course
    #[arg(long, global = true, hide_possible_values = true, value_parser = format_parser())]
    pub(crate) format: Option<Format>,
    /// auto (the default; honours NO_COLOR), always or never
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    #[arg(hide_possible_values = true, hide_default_value = true)]
    pub(crate) color: ColorChoice,
    /// Show N diagnostics, or all for 0 [default: 100 in pretty]
    #[arg(long, global = true, value_name = "N")]
    pub(crate) max_errors: Option<usize>,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Report every static error, once or after each save
    #[command(after_help = WHAT_A_PROGRAM_IS)]
    Check(Check),
    /// Check a program, then run it
    #[command(after_help = WHAT_A_PROGRAM_IS)]
    Run(Run),
    /// Compile a program to a standalone executable
    #[command(after_help = WHAT_A_PROGRAM_IS)]
    Build(Build),
    /// Run programs and compare them with their expected results
    #[command(after_help = "\
        A test is a program NAME with one or both of these beside it:\n  \
          NAME.expected   its standard output; trailing blanks and line ends are ignored\n  \
          NAME.exit       its exit code, which is otherwise expected to be 0\n\
        NAME.in, if there is one, is its standard input.")]
    Test(Test),
    /// Find the bugs in your own HULK compiler
    #[command(after_help = COMPILERS_AND_FEATURES)]
    Compare(Compare),
    /// Mend the mistakes whose meaning is beyond doubt, and report the rest
    #[command(after_help = "\
        Each fix is tried first, and kept only if it removes its error and causes no\n\
        new one. Non-standard forms, such as `&&`, are written the standard way too.")]
    Fix(Fix),
    /// Format HULK files in place
    Fmt(Fmt),
    /// Try declarations and expressions interactively
    #[command(after_help = "Type `:help` at the prompt for its commands.")]
    Repl(Repl),
    /// Serve an editor over the Language Server Protocol
    Lsp {
        /// Talk on standard input and output, which is the only way
        #[arg(long, hide = true)]
        stdio: bool,
        /// The editor's process. The server needs only its input to tell when that has ended
        #[arg(long = "clientProcessId", hide = true, value_name = "PID")]
        client_process_id: Option<u32>,
    },
    /// Show a program at one stage of the compiler
    #[command(after_help = STAGES)]
    Dump(Dump),
    /// Explain a diagnostic, with a wrong and a right example
    Explain {
        /// Such as E0301; without one, all codes are listed
        code: Option<String>,
    },
    /// Start a project
    New {
        /// Where to put it; this is created if need be
        #[arg(value_name = "DIR")]
        directory: PathBuf,
    },
    /// Print a shell's completion script
    #[command(after_help = "For bash, put this in ~/.bashrc:\n  source <(hulk completions bash)")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
    /// Write the manual pages into a directory
    #[command(hide = true)]
    Manual {
        #[arg(value_name = "DIR")]
        directory: PathBuf,
    },
}

#[derive(Args)]
pub(crate) struct Check {
    /// Files and directories; `-` is standard input
    #[arg(value_name = "PATH", default_value = ".")]
    pub(crate) paths: Vec<PathBuf>,
    /// Take the files as one program, as `hulk run` does when given several
    #[arg(long)]
    pub(crate) together: bool,
    /// Check again after each change
    #[arg(long, short)]
    pub(crate) watch: bool,
    #[command(flatten)]
    pub(crate) watching: Watching,
}

#[derive(Args)]
pub(crate) struct Watching {
    /// With --watch: append reports, and do not redraw
    #[arg(long, requires = "watch")]
    pub(crate) no_clear: bool,
    /// With --watch: poll, for file systems without events
    #[arg(long, requires = "watch")]
    pub(crate) poll: bool,
}

#[derive(Args)]
pub(crate) struct Run {
    /// A file or a directory, or several that make one program; `-` is standard input
    #[arg(value_name = "PATH", default_value = ".")]
    pub(crate) paths: Vec<PathBuf>,
    /// Start the program again after each change that checks
    #[arg(long, short)]
    pub(crate) watch: bool,
    #[command(flatten)]
    pub(crate) watching: Watching,
    #[command(flatten)]
    pub(crate) execution: Execution,
    /// Another `hulk` started this one: show no warnings, and do not outlive it
    #[arg(long, hide = true)]
    pub(crate) supervised: bool,
}

#[derive(Args)]
pub(crate) struct Execution {
    /// native (the default), or vm for the bytecode interpreter
    #[arg(long, hide_possible_values = true)]
    pub(crate) engine: Option<Engine>,
    /// Skip the optimiser
    #[arg(long, hide = true)]
    pub(crate) no_optimize: bool,
    #[command(flatten)]
    pub(crate) limits: Limits,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Engine {
    Vm,
    Native,
}

#[derive(Args)]
pub(crate) struct Limits {
    /// Make `rand()` give the same numbers on every run
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,
    /// Such as 500M or 2G [default: half of the machine's memory]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub(crate) max_heap: Option<u64>,
    /// Collect garbage at every allocation
    #[arg(long, hide = true)]
    pub(crate) gc_stress: bool,
}

#[derive(Args)]
pub(crate) struct Build {
    /// A file or a directory, or several that make one program; `-` is standard input
    #[arg(value_name = "PATH", default_value = ".")]
    pub(crate) paths: Vec<PathBuf>,
    /// The executable [default: ./NAME for NAME.hulk, or DIR/DIR]
    #[arg(long, short, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// native (the default), or vm for the bytecode interpreter
    #[arg(long, hide_possible_values = true)]
    pub(crate) engine: Option<Engine>,
    /// Skip the optimiser
    #[arg(long, hide = true)]
    pub(crate) no_optimize: bool,
}

#[derive(Args)]
pub(crate) struct Test {
    /// Files and directories
    #[arg(value_name = "PATH", default_value = ".")]
    pub(crate) paths: Vec<PathBuf>,
    /// Fail a program that runs for longer than this
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    pub(crate) timeout: u32,
    #[command(flatten)]
    pub(crate) execution: Execution,
}

#[derive(Args)]
pub(crate) struct Fix {
    /// Files and directories; `-` filters standard input
    #[arg(value_name = "PATH", default_value = ".")]
    pub(crate) paths: Vec<PathBuf>,
    /// Change nothing: show the differences
    #[arg(long)]
    pub(crate) diff: bool,
}

#[derive(Args)]
pub(crate) struct Compare {
    /// Executables with the course's interface
    #[arg(value_name = "COMPILER", required = true)]
    pub(crate) compilers: Vec<PathBuf>,
    /// Tests as for `hulk test`, in place of the built-in ones
    #[arg(long = "suite", value_name = "PATH")]
    pub(crate) suites: Vec<PathBuf>,
    /// How many programs to generate
    #[arg(long, value_name = "N", default_value_t = 200)]
    pub(crate) generate: usize,
    /// Generate the same programs as the run that showed this seed
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,
    /// What the compilers are meant to have; see below
    #[arg(long, value_name = "LIST", default_value = "standard", value_parser = parse_features)]
    pub(crate) features: Features,
    /// For one run of a compiler, or of its output
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = parse_seconds)]
    pub(crate) timeout: Duration,
    /// Save the findings there, as tests for `hulk test`
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
    /// `COMPILER FILE` runs the program, and writes no `./output`
    #[arg(long)]
    pub(crate) interpreter: bool,
    /// Run each compiler in the directory of its executable, one case at a time
    #[arg(long)]
    pub(crate) own_directory: bool,
    /// How many runs go side by side [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub(crate) jobs: Option<NonZero<usize>>,
    /// Shrink every difference, even when they keep coming out alike
    #[arg(long)]
    pub(crate) shrink_all: bool,
}

#[derive(Args)]
pub(crate) struct Fmt {
    /// Files and directories; `-` filters standard input
    #[arg(value_name = "PATH", default_value = ".")]
    pub(crate) paths: Vec<PathBuf>,
    /// Change nothing: show the differences, and exit with 1 if there are any
    #[arg(long)]
    pub(crate) check: bool,
}

#[derive(Args)]
pub(crate) struct Repl {
    /// A file or a directory to `:load` first
    pub(crate) path: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) execution: Execution,
    /// A REPL started this process: run the one input that it sends
    #[arg(long, hide = true)]
    pub(crate) evaluate: bool,
}

#[derive(Args)]
pub(crate) struct Dump {
    /// One of the stages below
    #[arg(hide_possible_values = true)]
    pub(crate) stage: Stage,
    /// A file, or a directory that is one program; `-` is standard input
    #[arg(value_name = "FILE")]
    pub(crate) path: PathBuf,
    /// Show `ir` or `bytecode` as they are without the optimiser
    #[arg(long)]
    pub(crate) no_optimize: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Stage {
    Tokens,
    Syntax,
    Inference,
    Types,
    Expanded,
    Ir,
    Bytecode,
}

fn language_parser() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.map(Language::name)).try_map(|name| {
        let is_it = |language: &Language| language.name().eq_ignore_ascii_case(&name);
        Language::ALL.into_iter().find(is_it).ok_or("no such language")
    })
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.map(Format::name)).try_map(|name| {
        Format::ALL.into_iter().find(|format| format.name() == name).ok_or("no such format")
    })
}

/// A value as it is typed on the command line.
pub(crate) fn spelling(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero())
        .ok_or("expected a number of seconds above 0, such as 5 or 0.5")
}

/// `64M`, `64MB` and `64MiB` are all 64 times 2^20 bytes.
fn parse_size(text: &str) -> Result<u64, &'static str> {
    const ADVICE: &str = "expected a size such as 65536, 500M or 1.5G";
    let unit_start = text.find(char::is_alphabetic).unwrap_or(text.len());
    let (number, unit) = text.split_at(unit_start);
    let power = match unit.to_ascii_lowercase().as_str() {
        "" | "b" => 0,
        "k" | "kb" | "kib" => 1,
        "m" | "mb" | "mib" => 2,
        "g" | "gb" | "gib" => 3,
        "t" | "tb" | "tib" => 4,
        _ => return Err(ADVICE),
    };
    let bytes = number.trim().parse::<f64>().map_err(|_| ADVICE)? * 1024f64.powi(power);
    if bytes >= 1.0 { Ok(bytes as u64) } else { Err(ADVICE) }
}

#[cfg(test)]
mod tests {
    use super::parse_size;

    #[test]
    fn sizes_take_the_usual_units() {
        let sizes = ["4096", "2k", "64MB", "64 MiB", "1.5G"].map(|text| parse_size(text).unwrap());
        assert_eq!(sizes, [4096, 2048, 64 << 20, 64 << 20, 3 << 29]);
        for wrong in ["", "M", "0", "-1M", "1,5G", "12 apples", "inf", "1e3"] {
            assert!(parse_size(wrong).is_err(), "{wrong}");
        }
    }
}
