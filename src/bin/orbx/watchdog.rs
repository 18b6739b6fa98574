//! Ends the process at a limit where nothing else will: in a read that blocks, or in one long call.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use orbital_crossover::{Cancel, Limit};

use crate::exit::{self, Code};
use crate::{print, progress};

/// How long the library gets to notice a limit and to report what it has.
const GRACE: Duration = Duration::from_millis(800);
const POLL: Duration = Duration::from_millis(25);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// There is nothing to lose yet.
    Reading,
    Working,
    /// The result is there, and only an interrupt may cost it.
    Writing,
    /// The result is being printed.
    Reporting,
}

static STAGE: Mutex<Stage> = Mutex::new(Stage::Reading);
/// The folders that may hold our temporary files.
static FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn enter(stage: Stage) {
    *lock(&STAGE) = stage;
}

pub fn guard_folder(folder: PathBuf) {
    lock(&FOLDERS).push(folder);
}

/// Makes Ctrl-C and SIGTERM cancel the token that is returned, and starts to watch.
pub fn start(deadline: Option<Instant>, json: bool) -> Cancel {
    let cancel = Cancel::new();
    let (trigger, watched) = (cancel.clone(), cancel.clone());
    // Without these threads a signal ends the process at once, and the library still keeps the time.
    let _ = ctrlc::set_handler(move || trigger.cancel());
    let _ = std::thread::Builder::new().stack_size(256 << 10).spawn(move || watch(deadline, &watched, json));
    cancel
}

fn watch(deadline: Option<Instant>, cancel: &Cancel, json: bool) {
    let mut noticed = None;
    loop {
        std::thread::sleep(POLL);
        let stage = lock(&STAGE);
        let limit = match *stage {
            Stage::Reporting if !cancel.is_cancelled() => continue,
            _ if cancel.is_cancelled() => Limit::Interrupt,
            Stage::Reading | Stage::Working if deadline.is_some_and(|deadline| Instant::now() >= deadline) => {
                Limit::Time
            }
            _ => continue,
        };
        if *stage == Stage::Reading || noticed.get_or_insert_with(Instant::now).elapsed() >= GRACE {
            remove_temporary_files();
            progress::hide();
            if *stage != Stage::Reporting {
                print::to_stdout(&crate::summary::limit_only(limit, json));
            }
            exit::now(Code::Limit);
        }
    }
}

fn remove_temporary_files() {
    let prefix = format!(".orbx-{}-", std::process::id());
    let entries: Vec<_> = lock(&FOLDERS).iter().flat_map(std::fs::read_dir).flatten().flatten().collect();
    let ours = entries.iter().filter(|entry| entry.file_name().to_string_lossy().starts_with(&prefix));
    ours.for_each(|entry| _ = std::fs::remove_file(entry.path()));
}
