//! Which file of a crate uses which. Unit tests are left out, and a re-export counts as a use by whoever names it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{ItemMod, ItemUse, LitFloat, Macro, UseTree, Visibility};

/// A path from the crate's root.
pub type Module = Vec<String>;

#[derive(Default)]
pub struct File {
    children: Vec<String>,
    /// What each imported or re-exported name stands for.
    aliases: BTreeMap<String, Vec<String>>,
    paths: Vec<Vec<String>>,
    pub floats: Vec<f64>,
}

impl File {
    fn import(&mut self, tree: &UseTree, prefix: &[String], is_use: bool) {
        let longer = |ident: &syn::Ident| {
            [prefix, &[ident.to_string()][..usize::from(ident != "self" || prefix.is_empty())]].concat()
        };
        let (name, path) = match tree {
            UseTree::Path(step) => return self.import(&step.tree, &longer(&step.ident), is_use),
            UseTree::Group(group) => return group.items.iter().for_each(|tree| self.import(tree, prefix, is_use)),
            UseTree::Name(name) => (longer(&name.ident).pop().unwrap(), longer(&name.ident)),
            UseTree::Rename(name) => (name.rename.to_string(), longer(&name.ident)),
            UseTree::Glob(_) => ("*".into(), prefix.to_vec()),
        };
        self.paths.extend(is_use.then(|| path.clone()));
        self.aliases.insert(name, path);
    }
}

impl Visit<'_> for File {
    fn visit_item_mod(&mut self, item: &ItemMod) {
        self.children.extend((item.ident != "tests").then(|| item.ident.to_string()));
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        self.import(&item.tree, &[], matches!(item.vis, Visibility::Inherited));
    }

    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        let segments: Vec<String> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        // A single word in lower case is a local variable, or was imported.
        if segments.len() > 1 || segments[0].starts_with(char::is_uppercase) {
            self.paths.push(segments);
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &Macro) {
        let text = call.tokens.to_string().replace(" :: ", "::");
        let words = text.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).filter(|word| word.contains("::"));
        self.paths.extend(words.map(|path| path.split("::").map(String::from).collect()));
    }

    fn visit_lit_float(&mut self, float: &LitFloat) {
        self.floats.push(float.base10_parse().unwrap());
    }
}

pub struct Source {
    pub files: BTreeMap<Module, File>,
}

impl Source {
    pub fn read(root: &Path) -> Self {
        let (mut files, mut open) = (BTreeMap::new(), vec![(Module::new(), root.to_owned())]);
        while let Some((module, path)) = open.pop() {
            let mut file = File::default();
            file.visit_file(&syn::parse_file(&std::fs::read_to_string(path).unwrap()).unwrap());
            for child in file.children.iter().map(|child| [&module[..], std::slice::from_ref(child)].concat()) {
                let stem = root.with_file_name(child.join("/"));
                open.push((child, if stem.is_dir() { stem.join("mod.rs") } else { stem.with_extension("rs") }));
            }
            files.insert(module, file);
        }
        Self { files }
    }

    /// The file that defines what `path` means in `module`, and whether that is the module itself.
    fn resolve(&self, module: &Module, path: &[String]) -> (Module, bool) {
        let (Some((name, rest)), file) = (path.split_first(), &self.files[module]) else {
            return (module.clone(), true);
        };
        let is_child = file.children.contains(name);
        match (name.as_str(), file.aliases.get(name)) {
            ("crate", _) => self.resolve(&Module::new(), rest),
            ("super", _) => self.resolve(&module[..module.len() - 1].to_vec(), rest),
            ("self", _) => self.resolve(module, rest),
            (_, Some(alias)) if !is_child && alias[0] != *name => self.resolve(module, &[alias, rest].concat()),
            _ if is_child => self.resolve(&[&module[..], std::slice::from_ref(name)].concat(), rest),
            _ => (module.clone(), false),
        }
    }

    /// The other files from which each file takes an item.
    pub fn uses(&self) -> BTreeMap<Module, BTreeSet<Module>> {
        let used = |(module, file): (&Module, &File)| {
            let items = file.paths.iter().map(|path| self.resolve(module, path));
            let others =
                items.filter(|(other, whole)| other != module && (!whole || self.files[other].children.is_empty()));
            (module.clone(), others.map(|(other, _)| other).collect())
        };
        self.files.iter().map(used).collect()
    }
}
