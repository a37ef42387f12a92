//! `--set-aside`: rows that do not fit the common model, kept as they came.

use std::{
    fs::File,
    io::Write,
    path::Path,
    sync::mpsc::{self, Receiver},
};

use anyhow::{Context, Result};
use kaifang_apis::orders::{BadRow, Choices, OrdersBuilder};

use super::disk;
use crate::output;

/// One shop's rows on their way to the file.
pub struct Aside {
    file: File,
    rows: Receiver<BadRow>,
}

pub fn open(path: &Path) -> Result<File> {
    let file = disk::options().append(true).create(true).open(path);
    file.with_context(|| format!("cannot open {}", path.display()))
}

impl Aside {
    pub fn new<P: Choices, T: Send + 'static>(
        file: &File,
        builder: OrdersBuilder<P, T>,
    ) -> Result<(Self, OrdersBuilder<P, T>)> {
        let (sender, rows) = mpsc::channel();
        let file = file.try_clone()?;
        Ok((
            Self { file, rows },
            builder.set_aside(move |row| _ = sender.send(row)),
        ))
    }

    /// Puts the rows so far on disk, which has to come before a checkpoint that has passed them.
    pub fn flush(&mut self, shop: &str) -> Result<()> {
        for row in self.rows.try_iter() {
            let written = self.file.write_all(format!("{}\n", row.raw()).as_bytes());
            written
                .and_then(|()| self.file.sync_data())
                .context("cannot write to --set-aside")?;
            output::warning(format!("set aside, of {shop}: {row}"));
        }
        Ok(())
    }
}
