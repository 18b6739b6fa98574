//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use orbital_crossover::compare::{Method, PointSolver};
use orbital_crossover::{BasisFormat, Dialect, Regime, Route, Search, Sense, SolutionFormat, Symmetry};

/// Certified optimal bases of symmetric linear programs.
#[derive(Parser)]
#[command(
    name = "orbx",
    version,
    after_help = "\
Example:
  orbx generate cov-13-8-6 cov.mps && orbx solve cov.mps --basis cov.bas

Exit codes: 0 done, 1 basis rejected or numerical failure, 2 bad usage or input, 3 infeasible or unbounded,
4 a limit or an interrupt."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten, next_help_heading = "General")]
    pub general: General,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find an optimal basis of an LP, or of a MIP's relaxation
    #[command(after_help = "Example:\n  orbx solve model.mps.gz --basis model.bas --solution model.sol")]
    Solve(SolveByMethod),
    /// Find an optimal basis from another solver's point
    #[command(after_help = "Example:\n  orbx crossover model.mps --from barrier.sol --basis model.bas")]
    Crossover(Crossover),
    /// Tell whether a basis is optimal, and if not, what is wrong
    #[command(after_help = "Example:\n  orbx check model.mps model.bas")]
    Check(Check),
    /// Tell why a model is infeasible: name rows and bounds that cannot hold together
    #[command(after_help = "Example:\n  orbx conflict model.mps --output conflict.lp")]
    Conflict(Conflict),
    /// Solve a MIP by our branch-and-bound and HiGHS's; --basis writes the root's basis
    #[command(after_help = "Example:\n  orbx mip model.mps --gap 0.01 --time-limit 60 --solution best.sol")]
    Mip(Mip),
    /// Tell how far a model folds and why no further, and write the folded LP
    #[command(after_help = "Example:\n  orbx fold model.mps --output small.lp --write-partition classes.txt")]
    Fold(Fold),
    /// Show each step of the method; past 26 column classes or 40 row classes, only counts
    #[command(after_help = "Example:\n  orbx generate cov-4-3-2 small.lp && orbx explain small.lp")]
    Explain(Solve),
    /// Time orbx beside HiGHS, each run in a process of its own (60 s each unless --time-limit says otherwise)
    #[command(after_help = "Example:\n  orbx compare a.mps b.mps --repeat 3 --html report.html")]
    Compare(Compare),
    /// Write a symmetric model
    #[command(after_help = FAMILIES)]
    Generate(Generate),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  orbx completions bash > ~/.local/share/bash-completion/completions/orbx")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// One run of `compare`
    #[command(hide = true)]
    Measure(Measure),
}

impl Command {
    /// How this process is to solve an LP, if it does.
    pub fn route(&self) -> Option<Route> {
        match self {
            Self::Solve(args) => Some(args.method),
            Self::Mip(args) => Some(args.method),
            Self::Measure(args) if args.method == Method::Hipo => Some(Route::Hipo),
            Self::Measure(args) => Some(args.route),
            Self::Compare(_) => Some(Route::Hipo),
            _ => None,
        }
    }
}

const FAMILIES: &str = "\
Names:
  cov-V-K-T     cover every T-subset of V points by K-subsets
  codbt-B-T-R   covering code: B binary and T ternary coordinates, radius R
  cod-Q-N-R     packing code: N coordinates over Q letters, radius R
  sts-D         hit every line of the affine space AG(D, 3)
  queens-N      most queens on an N x N board
  color-N-K-C   colour the Kneser graph K(N, K) with at most C colours
  binpack-I-B   pack I items of five sizes into B bins
  qap-R-C       Adams-Johnson relaxation of an assignment to an R x C grid
Add +cut (cov, codbt) for a row that cuts off the optimum. To disguise the symmetry, add +flip (reflects half of the
columns and rows), +noise (errors of 1e-13) or +shuffle. Add +integer to make every column binary.

Example:
  orbx generate cov-14-10-7+cut cov.mps";

#[derive(Args)]
pub struct General {
    /// Print the result as one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// Print no progress, warnings or summary
    #[arg(short, long, global = true, conflicts_with = "verbose")]
    pub quiet: bool,
    /// Log each step
    #[arg(short, long, global = true)]
    pub verbose: bool,
    /// Stop after this long, reading included
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    pub threads: Option<u16>,
    /// The relative error that a basis may have beyond rounding [default: 1e-7]
    #[arg(long, global = true, value_name = "T", value_parser = tolerance, allow_negative_numbers = true)]
    pub tolerance: Option<f64>,
    /// Whose conventions apply to the files that are read and written, where a file does not tell
    #[arg(long, global = true)]
    pub dialect: Option<Dialect>,
    /// Let an output replace a file of another kind, such as a model
    #[arg(long, global = true)]
    pub overwrite: bool,
}

fn at_least_zero(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&value: &f64| value >= 0.0).ok_or("expected a number of at least 0")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    const CENTURY: f64 = 3.2e9;
    at_least_zero(text).map(|seconds| Duration::from_secs_f64(seconds.min(CENTURY)))
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value| (1e-12..=1e-2).contains(value)).ok_or("expected a number from 1e-12 to 1e-2")
}

#[derive(Args)]
pub struct Input {
    /// An MPS or LP file, plain or compressed; - reads standard input
    pub model: PathBuf,
    /// Override the model's direction
    #[arg(long)]
    pub sense: Option<Sense>,
}

#[derive(Args, Default)]
pub struct Folding {
    /// How to find the first fold [default: equitable; for a solve, signed where that folds markedly further]
    #[arg(long)]
    pub symmetry: Option<Symmetry>,
    /// Fold by this partition: a class of column names or of row names on each line
    #[arg(long, value_name = "FILE", conflicts_with = "symmetry")]
    pub partition: Option<PathBuf>,
    /// Fold as if numbers within R, relative, were equal; 0 turns that off [default: 2e-11 for a solve, else 0]
    #[arg(long, value_name = "R", value_parser = at_least_zero, allow_negative_numbers = true)]
    pub round: Option<f64>,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub input: Input,
    /// Write the optimal basis
    #[arg(long, value_name = "FILE")]
    pub basis: Option<PathBuf>,
    /// The basis file's format [default: mps for a name that ends in .bas, else highs]
    #[arg(long)]
    pub basis_format: Option<BasisFormat>,
    /// Write the solution
    #[arg(long, value_name = "FILE")]
    pub solution: Option<PathBuf>,
    /// The solution file's format
    #[arg(long, default_value = "highs")]
    pub solution_format: SolutionFormat,
    #[command(flatten)]
    pub folding: Folding,
    /// The ladder's linear algebra; auto chooses for each level
    #[arg(long, default_value = "auto")]
    pub regime: Regime,
}

#[derive(Args)]
pub struct SolveLp {
    #[command(flatten)]
    pub solve: Solve,
    /// Decide in rational arithmetic, with no tolerance, and give the results as fractions
    #[arg(long)]
    pub exact: bool,
    /// Write a CSV of values, duals and statuses, with the range of each cost and of each row's active bound; under
    /// --exact also as fractions
    #[arg(long, value_name = "FILE")]
    pub table: Option<PathBuf>,
    /// Add to the table the range of the dual over all optimal solutions, for the rows whose whole names match; * is any
    /// text and ? any character; may be repeated
    #[arg(long, value_name = "PATTERN", requires = "table")]
    pub prices: Vec<String>,
}

#[derive(Args)]
pub struct SolveByMethod {
    #[command(flatten)]
    pub solve: SolveLp,
    /// Start from this basis, matched by name; the model may have changed since
    #[arg(long, value_name = "BASIS")]
    pub start: Option<PathBuf>,
    /// How to solve the folded or the original LP
    #[arg(long, default_value = "auto")]
    pub method: Route,
}

#[derive(Args)]
pub struct Crossover {
    /// The point: another solver's solution file, a vector or a CSV
    #[arg(long, value_name = "POINT")]
    pub from: PathBuf,
    /// The point is one of the LP that `fold --output` wrote with the same flags
    #[arg(long)]
    pub folded: bool,
    #[command(flatten)]
    pub solve: SolveLp,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub input: Input,
    /// A basis in HiGHS's format or in MPS, told from its content
    pub basis: PathBuf,
    /// Decide in rational arithmetic, with no tolerance, and give the objective as a fraction
    #[arg(long)]
    pub exact: bool,
}

#[derive(Args)]
pub struct Conflict {
    /// An MPS or LP file, plain or compressed; - reads standard input
    pub model: PathBuf,
    /// Write the conflict as a model: in LP format for a name that ends in .lp, else as MPS
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Whose branch-and-bound runs, if the model's relaxation is feasible
    #[arg(long, default_value = "both")]
    pub search: Search,
}

#[derive(Args)]
pub struct Mip {
    #[command(flatten)]
    pub solve: Solve,
    /// Whose branch-and-bound runs
    #[arg(long, default_value = "both")]
    pub search: Search,
    /// How to solve the root's folded or original LP
    #[arg(long, default_value = "auto")]
    pub method: Route,
    /// Start every node from the slack basis, to show what the warm start saves
    #[arg(long)]
    pub cold: bool,
    /// Solve no node's LP by folding it, to show what that saves
    #[arg(long)]
    pub no_folded_nodes: bool,
    /// A known solution, matched by name; a column that it leaves out is 0
    #[arg(long, value_name = "FILE")]
    pub start: Option<PathBuf>,
    /// Stop after this many nodes of both searches, the root included
    #[arg(long, value_name = "N")]
    pub node_limit: Option<u64>,
    /// Stop at this relative gap
    #[arg(long, value_name = "G", default_value = "0", value_parser = at_least_zero, allow_negative_numbers = true)]
    pub gap: f64,
    /// Stop once the objective and the bound are this close
    #[arg(long, value_name = "D", default_value = "0", value_parser = at_least_zero, allow_negative_numbers = true)]
    pub absolute_gap: f64,
}

#[derive(Args)]
pub struct Fold {
    #[command(flatten)]
    pub input: Input,
    /// Write the folded LP: in LP format for a name that ends in .lp, else as MPS
    #[arg(short, long, value_name = "FOLDED")]
    pub output: Option<PathBuf>,
    /// Write the partition, for --partition
    #[arg(long, value_name = "FILE")]
    pub write_partition: Option<PathBuf>,
    #[command(flatten)]
    pub folding: Folding,
}

#[derive(Args)]
pub struct Compare {
    /// MPS or LP files
    #[arg(required = true, value_name = "MODEL")]
    pub models: Vec<PathBuf>,
    /// The methods to run, separated by commas [default: all, with hipo only if its library loads]
    #[arg(long, value_delimiter = ',')]
    pub methods: Vec<Method>,
    /// Run each this many times, and report the median and the spread
    #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u16).range(1..))]
    pub repeat: u16,
    /// Write one self-contained page with the table and plots
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// Write a row for each run to FILE, or print them in place of the table
    // This nesting is how clap declares a flag whose value may be left out.
    #[arg(long, value_name = "FILE", num_args = 0..=1)]
    pub csv: Option<Option<PathBuf>>,
    /// Write the plot of the times on its own
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Write the performance profile on its own, as SVG
    #[arg(long, value_name = "FILE")]
    pub profile: Option<PathBuf>,
    /// Override the models' direction
    #[arg(long)]
    pub sense: Option<Sense>,
    /// How orbx finds the first fold [default: as in solve]
    #[arg(long)]
    pub symmetry: Option<Symmetry>,
    /// How orbx solves the folded or the original LP
    #[arg(long, default_value = "auto")]
    pub method: Route,
    /// Which of HiGHS's solvers makes the point for orbx-crossover and highs-crossover
    #[arg(long, default_value = "barrier")]
    pub point: PointSolver,
}

#[derive(Args)]
pub struct Measure {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub folding: Folding,
    #[arg(long)]
    pub method: Method,
    #[arg(long, default_value = "auto")]
    pub route: Route,
    #[arg(long, default_value = "barrier")]
    pub point: PointSolver,
    /// The time that the timed part may take
    #[arg(long, value_parser = seconds)]
    pub allowance: Duration,
}

#[derive(Args)]
pub struct Generate {
    /// A family and its sizes, such as cov-13-8-6
    pub name: String,
    /// The file to write: in LP format for a name that ends in .lp, else as MPS; - is standard output
    pub file: PathBuf,
}

/// A value as it is typed.
pub fn spelling(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
