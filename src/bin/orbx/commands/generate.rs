//! `orbx generate`.

use orbital_crossover::ModelFormat;

use crate::args::Generate;
use crate::contents::{Contents, GENERATED};
use crate::context::{Context, Failure};
use crate::exit::Code;
use crate::outputs::Output;
use crate::summary::Summary;
use crate::{outputs, progress};

pub fn run(context: &mut Context<'_>, args: &Generate) -> Result<Code, Failure> {
    outputs::check(context, &[Output::new(Some(&args.file), Contents::Generated)], &[])?;
    progress::show(&format!("generating {}", args.name), 0, 0);
    let mut model = orbital_crossover::generate(&args.name)?;
    model.set_dialect(context.general.dialect);
    model.write_with_comment(outputs::path(&args.file), ModelFormat::for_path(&args.file), GENERATED)?;
    let mut summary = Summary::default();
    summary.size(&model);
    // Where the model itself goes to a device or a pipe, a summary might land in it.
    if !args.file.is_file() || args.file.starts_with("/dev") {
        summary.replace_text(String::new());
    }
    context.report(&summary);
    Ok(Code::Done)
}
