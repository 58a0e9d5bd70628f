//! All the places that name one thing, in any file; and giving it another name.
//!
//! An import only leads down from a file's folder, so the files that can see a declaration lie in its own
//! folder or in one above. Each of those that spells the name, or the new one, is analysed
//! as a program of its own.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::occurrences::Entity;
use super::{Kind, Snapshot, Workspace};
use crate::source::{self, File, Files, Span};
use crate::syntax::{self, Faults, TokenKind};

/// How many folders up the search goes, outside the folders that the editor has named.
const MOST_ANCESTORS: usize = 3;

/// A place that means the same in any snapshot.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    /// The identity of its file; empty for the prelude.
    pub path: PathBuf,
    pub start: usize,
    pub end: usize,
}

impl Location {
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }
}

/// The uses of the name at a byte of the root file, with its declaration if that is wanted.
pub fn references(
    snapshot: &Snapshot,
    offset: usize,
    with_declaration: bool,
    workspace: &Workspace,
) -> Vec<Location> {
    let Some(occurrence) = snapshot.occurrence_at(offset) else { return Vec::new() };
    let search = Search::new(snapshot, occurrence.entity, None, workspace);
    let mut found = search.locations();
    found.retain(|location| with_declaration || *location != search.declaration);
    found
}

/// The places that are to get a new name, or why they cannot.
pub fn rename(
    snapshot: &Snapshot,
    offset: usize,
    new_name: &str,
    workspace: &Workspace,
) -> Result<Vec<Location>, String> {
    snapshot.name_to_change(offset)?;
    let tokens = syntax::lex(&File::alone(new_name.to_owned()), &mut Faults::default()).tokens;
    if !matches!(tokens[..], [only, _] if only.kind == TokenKind::Name && only.span.start == 0 && only.span.end as usize == new_name.len())
    {
        return Err(format!("`{new_name}` cannot be a name"));
    }
    let entity = snapshot.occurrence_at(offset).expect("there is a name").entity;
    let search = Search::new(snapshot, entity, Some(new_name), workspace);
    let locations = search.locations();
    let renamed = with_new_name(&locations, new_name, workspace)?;
    for program in search.programs() {
        if search.is_seen_by(program) {
            check_renaming(program, &renamed, new_name)?;
        }
    }
    Ok(locations)
}

impl Snapshot {
    /// The name at a byte, if it is one that can be changed.
    pub fn name_to_change(&self, offset: usize) -> Result<Span, String> {
        let occurrence = self.occurrence_at(offset).ok_or("there is no name here")?;
        let declaration = self.declaration(occurrence.entity);
        let name = self.sources.text(declaration);
        let imports = &self.analysis.modules[self.module_of(declaration)].items.imports;
        if self.is_in_prelude(declaration) || name == "self" {
            Err(format!("`{name}` belongs to the language"))
        } else if self.analysis.main.map(Entity::Function) == Some(occurrence.entity) {
            Err("`main` is where the program starts".to_owned())
        } else if imports.iter().any(|import| import.span.contains(declaration)) {
            Err(format!("`{name}` is the name of a file; import it under another with `as`"))
        } else {
            Ok(occurrence.span)
        }
    }

    fn location(&self, span: Span, files: &dyn Files) -> Location {
        let file = self.sources.file_of(span);
        let Range { start, end } = file.range(span);
        Location {
            path: file.path.as_deref().map(|path| files.identity(path)).unwrap_or_default(),
            start,
            end,
        }
    }
}

struct Search<'a> {
    first: &'a Snapshot,
    /// The other programs that may use the entity.
    others: Vec<Snapshot>,
    declaration: Location,
    workspace: &'a Workspace<'a>,
}

impl<'a> Search<'a> {
    fn new(
        first: &'a Snapshot,
        entity: Entity,
        new_name: Option<&str>,
        workspace: &'a Workspace<'a>,
    ) -> Search<'a> {
        let span = first.declaration(entity);
        let declaration = first.location(span, workspace);
        let is_local = matches!(entity, Entity::Variable(id) if first.analysis.names.variables[id].global.is_none());
        let stays_in_its_file =
            is_local || matches!(first.kind(entity), Kind::TypeParameter | Kind::Import);
        let spellings = [Some(first.sources.text(span)), new_name];
        let mut others = Vec::new();
        if !stays_in_its_file && !first.is_in_prelude(span) {
            let known = first.location(first.point(0), workspace).path;
            for path in
                files_around(&declaration.path, workspace).into_iter().filter(|path| *path != known)
            {
                if let Ok(decoded) = source::read(workspace, &path)
                    && spellings.iter().flatten().any(|name| decoded.text.contains(name))
                {
                    others.push(Snapshot::new(&path, decoded.text, workspace));
                }
            }
        }
        Search { first, others, declaration, workspace }
    }

    fn programs(&self) -> impl Iterator<Item = &Snapshot> {
        [self.first].into_iter().chain(&self.others)
    }

    /// What a program calls the entity, if it has the entity's file.
    fn entity_in(&self, program: &Snapshot) -> Option<Entity> {
        let identity = |file: &File| {
            file.path.as_deref().map(|path| self.workspace.identity(path)).unwrap_or_default()
        };
        let file = program.sources.iter().find(|file| identity(file) == self.declaration.path)?;
        let span = file.span(self.declaration.range());
        let all = program.occurrences();
        Some(all[all.binary_search_by_key(&span, |occurrence| occurrence.span).ok()?].entity)
    }

    fn is_seen_by(&self, program: &Snapshot) -> bool {
        self.entity_in(program).is_some()
    }

    fn locations(&self) -> Vec<Location> {
        let mut found = BTreeSet::new();
        for program in self.programs() {
            let entity = self.entity_in(program);
            for occurrence in program.occurrences() {
                if Some(occurrence.entity) == entity && !program.is_in_prelude(occurrence.span) {
                    found.insert(program.location(occurrence.span, self.workspace));
                }
            }
        }
        found.into_iter().collect()
    }
}

/// The Let files beside a file, and in the folders above it.
fn files_around(file: &Path, workspace: &Workspace) -> Vec<PathBuf> {
    let root = workspace
        .roots
        .iter()
        .map(|root| workspace.identity(root))
        .find(|root| file.starts_with(root));
    let mut paths = Vec::new();
    for (distance, folder) in file.ancestors().skip(1).enumerate() {
        if root.as_ref().map_or(distance > MOST_ANCESTORS, |root| !folder.starts_with(root)) {
            break;
        }
        let names = workspace.names_in(folder).into_iter().filter(|name| name.ends_with(".let"));
        paths.extend(names.map(|name| workspace.identity(&folder.join(name))));
    }
    paths
}

/// The files as they would be after a renaming.
fn with_new_name<'a>(
    locations: &[Location],
    new_name: &str,
    workspace: &'a Workspace,
) -> Result<Workspace<'a>, String> {
    let mut texts = BTreeMap::new();
    for location in locations.iter().rev() {
        if !texts.contains_key(&location.path) {
            texts.insert(&location.path, workspace.text(&location.path)?);
        }
        let text: &mut String = texts.get_mut(&location.path).expect("it is read");
        if text.get(location.range()).is_none() {
            return Err(format!("{} has changed meanwhile", location.path.display()));
        }
        text.replace_range(location.range(), new_name);
    }
    let mut renamed = Workspace::new(workspace);
    for (path, text) in texts {
        renamed.set(path, text);
    }
    Ok(renamed)
}

/// A renaming is right if it brings no new error, and each name still means what it did.
fn check_renaming(before: &Snapshot, renamed: &Workspace, new_name: &str) -> Result<(), String> {
    let errors = |snapshot: &Snapshot| {
        Vec::from_iter(snapshot.diagnostics().into_iter().filter(|each| each.is_error()))
    };
    let old_errors = errors(before);
    if let Some(error) = old_errors.iter().find(|error| error.code.is_of_syntax()) {
        let file = &before.sources.file_of(error.span).name;
        return Err(format!("{file} has a syntax error, which may hide a use of the name"));
    }
    let path = before.file().path.as_deref().expect("a snapshot has a path");
    let after = Snapshot::new(path, renamed.text(path)?, renamed);
    let new_errors = errors(&after);
    if new_errors.len() > old_errors.len() {
        let is_old = |message: &str| old_errors.iter().any(|old| old.message == message);
        let error =
            new_errors.iter().find(|error| !is_old(&error.message)).unwrap_or(&new_errors[0]);
        return Err(format!("that would be an error: {}", error.message));
    }
    if bindings(before) != bindings(&after) {
        return Err(format!("`{new_name}` would hide another `{new_name}`, or be hidden by it"));
    }
    Ok(())
}

/// For each of the user's names, which of them declares it; none for the prelude's.
fn bindings(snapshot: &Snapshot) -> Vec<Option<usize>> {
    let own = Vec::from_iter(
        snapshot.occurrences().iter().filter(|each| !snapshot.is_in_prelude(each.span)),
    );
    let position = |span: Span| own.binary_search_by_key(&span, |occurrence| occurrence.span).ok();
    own.iter().map(|occurrence| position(snapshot.declaration(occurrence.entity))).collect()
}
