//! Ends the process at a limit where nothing else will: in a read that blocks, or in one long call.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use orbital_crossover::{Cancel, Limit, Status};

use crate::exit::{self, Code};
use crate::summary::Summary;
use crate::{print, progress};

/// How long the library gets to notice a limit and to report what it has.
const GRACE: Duration = Duration::from_millis(800);
const POLL: Duration = Duration::from_millis(25);
const STACK: usize = 256 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// There is nothing to lose yet.
    Reading,
    Working,
    /// The result is there, and only an interrupt may cost its files, or a time limit on a pipe that nobody reads.
    Writing,
    /// The result is being printed.
    Reporting,
}

/// A result, with the files of it that are not written yet.
struct Held {
    summary: Summary,
    files: Vec<PathBuf>,
}

static HELD: Mutex<Option<Held>> = Mutex::new(None);
static STAGE: Mutex<Stage> = Mutex::new(Stage::Reading);
/// The folders that may hold our temporary files.
static FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static DEADLINE: Mutex<Option<Instant>> = Mutex::new(None);
static MAY_BLOCK: AtomicBool = AtomicBool::new(false);

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn enter(stage: Stage) {
    *lock(&STAGE) = stage;
}

/// Has a limit from now on cost only these `files`, and not the result.
pub fn hold(summary: &Summary, files: &[&Path]) {
    *lock(&HELD) = Some(Held { summary: summary.clone(), files: files.iter().map(|&file| file.to_owned()).collect() });
}

pub fn set_deadline(deadline: Instant) {
    *lock(&DEADLINE) = Some(deadline);
}

pub fn expect_blocking_output() {
    MAY_BLOCK.store(true, Ordering::Relaxed);
}

pub fn guard_folder(folder: PathBuf) {
    lock(&FOLDERS).push(folder);
}

/// Makes Ctrl-C, SIGTERM and, unless it is ignored, SIGHUP cancel the token that is returned, and starts to watch.
pub fn start(deadline: Option<Instant>, json: bool) -> Cancel {
    *lock(&DEADLINE) = deadline;
    let cancel = Cancel::new();
    let (trigger, watched) = (cancel.clone(), cancel.clone());
    // Without these threads a signal ends the process at once, and the library still keeps the time.
    // SAFETY: these only say which signals are ignored. A write past the limit on a file's size is then an error.
    let ignore = |signal| unsafe { libc::signal(signal, libc::SIG_IGN) } == libc::SIG_IGN;
    let is_under_nohup = ignore(libc::SIGHUP);
    let _ = ctrlc::set_handler(move || trigger.cancel());
    ignore(libc::SIGXFSZ);
    if is_under_nohup {
        ignore(libc::SIGHUP);
    }
    let _ = std::thread::Builder::new().stack_size(STACK).spawn(move || watch(&watched, json));
    cancel
}

fn watch(cancel: &Cancel, json: bool) {
    let mut noticed = None::<(Stage, Instant)>;
    loop {
        std::thread::sleep(POLL);
        let stage = lock(&STAGE);
        let limit = match *stage {
            _ if cancel.is_cancelled() => Limit::Interrupt,
            Stage::Writing if !MAY_BLOCK.load(Ordering::Relaxed) => continue,
            _ if lock(&DEADLINE).is_some_and(|deadline| Instant::now() >= deadline) => Limit::Time,
            _ => continue,
        };
        // A result that came just in time gets the grace again, to be printed.
        noticed.take_if(|(before, _)| *before != *stage && *stage == Stage::Reporting);
        if *stage == Stage::Reading || noticed.get_or_insert((*stage, Instant::now())).1.elapsed() >= GRACE {
            remove_temporary_files();
            progress::hide();
            if *stage != Stage::Reporting {
                // Standard output may itself be the pipe that is full.
                let _ = std::thread::Builder::new().stack_size(STACK).spawn(|| {
                    std::thread::sleep(GRACE);
                    exit::now(Code::Limit)
                });
                report(limit, json);
            }
            exit::now(Code::Limit);
        }
    }
}

/// Prints the result that is held, or else that there is none.
fn report(limit: Limit, json: bool) {
    let nothing = || Held { summary: Summary::new(Status::Limit(limit)), files: Vec::new() };
    let Held { mut summary, files } = lock(&HELD).take().unwrap_or_else(nothing);
    for file in &files {
        print::to_stderr(&format!("error: {}", summary.cut_off(file, limit)));
    }
    print::to_stdout(&if json { summary.json() } else { summary.text() });
}

fn remove_temporary_files() {
    let prefix = format!(".orbx-{}-", std::process::id());
    let entries: Vec<_> = lock(&FOLDERS).iter().flat_map(std::fs::read_dir).flatten().flatten().collect();
    for entry in entries.iter().filter(|entry| entry.file_name().to_string_lossy().starts_with(&prefix)) {
        _ = std::fs::remove_file(entry.path());
    }
}
