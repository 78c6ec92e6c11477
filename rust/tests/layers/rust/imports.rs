//! Works out which Rust files use which, by resolving every path to the file that defines it.
//!
//! Re-exports are followed, and are not dependencies themselves. Items under `#[cfg(test)]` are
//! left out. A method call names no path, so it is not seen.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, ItemUse, UseTree, Visibility};

/// The segments of a path. A module's path starts below the crate's root, which is the empty path.
pub(super) type Path = Vec<String>;

/// The pairs of a file and another file that it uses, each as the path of its module.
pub(super) type Dependencies = BTreeSet<(Path, Path)>;

/// `source` returns the text of the file that holds a module.
pub(super) fn dependencies(source: &dyn Fn(&[String]) -> String) -> Dependencies {
    let mut tree = ModuleTree::default();
    tree.add_file(Path::new(), source);
    let mut found = Dependencies::new();
    for (path, module) in &tree.0 {
        for reference in &module.references {
            if let Some(Target::ItemIn(owner)) = tree.resolve(path, reference, false, &[]) {
                found.insert((module.file.clone(), tree.0[&owner].file.clone()));
            }
        }
    }
    found.retain(|(from, to)| from != to);
    found
}

#[derive(Default)]
struct Module {
    /// The module whose file holds this one. It differs from this one only for an inline module.
    file: Path,
    /// The name of each item that it defines, and whether that is private.
    items: BTreeMap<String, bool>,
    /// The type names in macro calls that stand in place of items, which the macros may define.
    macro_arguments: BTreeSet<String>,
    imports: Vec<(String, Path)>,
    globs: Vec<Path>,
    /// The private imports, and every path that the code spells out.
    references: BTreeSet<Path>,
}

impl Module {
    fn add_use(&mut self, tree: &UseTree, mut path: Path, is_private: bool) {
        let (original, name) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(&step.tree, path, is_private);
            }
            UseTree::Group(group) => {
                let add = |tree| self.add_use(tree, path.clone(), is_private);
                return group.items.iter().for_each(add);
            }
            UseTree::Glob(_) => return self.globs.push(path),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
        };
        path.extend((original != "self").then(|| original.to_string()));
        self.references.extend(is_private.then(|| path.clone()));
        self.imports.push((name.unwrap_or_else(|| path[path.len() - 1].clone()), path));
    }

    /// Reads tokens and not syntax, so that it also finds the paths in macros and in their calls.
    fn add_references(&mut self, tokens: TokenStream) {
        let is = |token: &TokenTree, c| matches!(token, TokenTree::Punct(p) if p.as_char() == c);
        let tokens = Vec::from_iter(tokens.into_iter().filter(|token| !is(token, '$')));
        let mut path = Path::new();
        for (index, token) in tokens.iter().enumerate() {
            let (before, after) = (&tokens[..index], &tokens[index + 1..]);
            match token {
                TokenTree::Group(group) => self.add_references(group.stream()),
                TokenTree::Ident(word) if word == "use" => {
                    let end = after.iter().position(|token| is(token, ';')).map_or(0, |i| i + 1);
                    let statement = tokens[index..=index + end].iter().cloned().collect();
                    if let Ok(ItemUse { tree, .. }) = syn::parse2(statement) {
                        self.add_use(&tree, Path::new(), true);
                    }
                }
                // A field or a method.
                _ if matches!(before, [.., a, b] if !is(a, '.') && is(b, '.')) => {}
                TokenTree::Ident(word) => {
                    path.push(word.to_string());
                    if !matches!(after, [a, b, TokenTree::Ident(_), ..] if is(a, ':') && is(b, ':'))
                    {
                        self.references.insert(std::mem::take(&mut path));
                    }
                }
                _ => {}
            }
        }
    }
}

enum Target {
    Module(Path),
    ItemIn(Path),
}

#[derive(Default)]
struct ModuleTree(BTreeMap<Path, Module>);

impl ModuleTree {
    fn add_file(&mut self, path: Path, source: &dyn Fn(&[String]) -> String) {
        let items = syn::parse_file(&source(&path)).unwrap().items;
        self.add_module(path.clone(), path, &items, source);
    }

    fn add_module(
        &mut self,
        path: Path,
        file: Path,
        items: &[Item],
        source: &dyn Fn(&[String]) -> String,
    ) {
        let mut module = Module { file: file.clone(), ..Module::default() };
        for item in items.iter().filter(|item| !is_test_only(item)) {
            match item {
                Item::Mod(child) => {
                    let child_path = [&path[..], &[child.ident.to_string()]].concat();
                    match &child.content {
                        Some((_, items)) => {
                            self.add_module(child_path, file.clone(), items, source)
                        }
                        None => self.add_file(child_path, source),
                    }
                }
                Item::Use(ItemUse { vis, tree, .. }) => {
                    module.add_use(tree, Path::new(), matches!(vis, Visibility::Inherited));
                }
                _ => {
                    if let Item::Macro(syn::ItemMacro { ident: None, mac, .. }) = item {
                        let words = mac.tokens.clone().into_iter().map(|token| token.to_string());
                        let is_type = |word: &String| word.starts_with(char::is_uppercase);
                        module.macro_arguments.extend(words.filter(is_type));
                    }
                    if let Some((name, visibility)) = declaration(item) {
                        module
                            .items
                            .insert(name.to_string(), matches!(visibility, Visibility::Inherited));
                    }
                    module.add_references(item.to_token_stream());
                }
            }
        }
        self.0.insert(path, module);
    }

    /// Resolves `path` as it is written in `module`. It is `None` for a local variable, or an item
    /// of another crate. `pending` holds the lookups in progress, since imports may form a loop.
    fn resolve(
        &self,
        module: &Path,
        path: &[String],
        wants_module: bool,
        pending: &[(&Path, &str)],
    ) -> Option<Target> {
        let mut current = module.clone();
        for (index, name) in path.iter().enumerate() {
            let wants_module = wants_module || index + 1 < path.len();
            match name.as_str() {
                "crate" | "firesteel" => current.clear(),
                "super" => _ = current.pop(),
                "self" => {}
                _ => match self.look_up(&current, name, wants_module, pending)? {
                    Target::Module(inner) => current = inner,
                    item => return Some(item),
                },
            }
        }
        Some(Target::Module(current))
    }

    /// A module and a function may have the same name, and `wants_module` chooses between them.
    fn look_up(
        &self,
        path: &Path,
        name: &str,
        wants_module: bool,
        pending: &[(&Path, &str)],
    ) -> Option<Target> {
        let (module, child) = (&self.0[path], [&path[..], &[name.to_owned()]].concat());
        let child = || self.0.contains_key(&child).then(|| Target::Module(child.clone()));
        let defined_here = |is_here: bool| is_here.then(|| Target::ItemIn(path.clone()));
        let imported = || {
            if pending.contains(&(path, name)) {
                return None;
            }
            let pending = [pending, &[(path, name)]].concat();
            let mut named = module.imports.iter().filter(|(own, _)| own == name);
            let is_hidden_in = |other: &Path| {
                self.0[other].items.get(name) == Some(&true) && !path.starts_with(other)
            };
            let in_glob = |glob: &Path| match self.resolve(path, glob, true, &pending)? {
                Target::Module(other) if !is_hidden_in(&other) => {
                    self.look_up(&other, name, wants_module, &pending)
                }
                _ => None,
            };
            match named.next() {
                Some((_, import)) => self.resolve(path, import, wants_module, &pending),
                None => (module.globs.iter().find_map(in_glob))
                    .or_else(|| defined_here(module.macro_arguments.contains(name))),
            }
        };
        let item = || defined_here(module.items.contains_key(name)).or_else(imported);
        if wants_module { child().or_else(item) } else { item().or_else(child) }
    }
}

fn is_test_only(item: &Item) -> bool {
    item.to_token_stream().to_string().starts_with("# [cfg (test)]")
}

fn declaration(item: &Item) -> Option<(&syn::Ident, &Visibility)> {
    match item {
        Item::Const(item) => Some((&item.ident, &item.vis)),
        Item::Enum(item) => Some((&item.ident, &item.vis)),
        Item::Fn(item) => Some((&item.sig.ident, &item.vis)),
        Item::Macro(item) => Some((item.ident.as_ref()?, &Visibility::Inherited)),
        Item::Static(item) => Some((&item.ident, &item.vis)),
        Item::Struct(item) => Some((&item.ident, &item.vis)),
        Item::Trait(item) => Some((&item.ident, &item.vis)),
        Item::Type(item) => Some((&item.ident, &item.vis)),
        Item::Union(item) => Some((&item.ident, &item.vis)),
        _ => None,
    }
}
