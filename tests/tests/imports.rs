//! No file of the engine or the compiler imports itself by way of others, and the engine's layers import downward.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

/// A module's path from the root of its crate.
type Module = Vec<String>;

/// The engine's layers, the lowest first.
const LAYERS: [&str; 11] =
    ["vector", "text", "filter", "machine", "floor", "strategy", "program", "iter", "set", "chunks", "formats"];

fn read(folder: &Path, module: &Module, files: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let inner = if name == "mod" { module.clone() } else { [module.clone(), vec![name.clone()]].concat() };
        if path.is_dir() && name != "tests" {
            read(&path, &inner, files);
        } else if path.extension().is_some_and(|extension| extension == "rs") && name != "lib" {
            files.insert(inner, fs::read_to_string(&path).unwrap());
        }
    }
}

/// Each path in the `use` items of `source`.
fn used(source: &str) -> Vec<Module> {
    let mut all = Vec::new();
    for item in rekiln::regex!(r"(?m)^(?:pub(?:\(\w+\))? )?use ((?:crate|super|self)::[^;]*);").captures_iter(source) {
        let (mut path, mut opened) = (Module::new(), vec![0]);
        for token in rekiln::regex!(r"\w+|[{},]").find_iter(&format!("{},", &item[1])).map(|token| token.as_str()) {
            match token {
                "{" => opened.push(path.len()),
                "," | "}" => {
                    let shared = opened[opened.len() - 1];
                    all.extend((path.len() > shared).then(|| path.clone()));
                    opened.truncate(opened.len() - usize::from(token == "}"));
                    path.truncate(opened[opened.len() - 1]);
                }
                name => path.push(name.to_owned()),
            }
        }
    }
    all
}

/// The files that each file of a crate imports from.
fn imports(source: &str) -> BTreeMap<Module, BTreeSet<Module>> {
    let mut files = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(source), &Vec::new(), &mut files);
    let target = |module: &Module, path: Module| {
        let mut absolute = module.clone();
        for name in path {
            match name.as_str() {
                "crate" => absolute.clear(),
                "super" => _ = absolute.pop(),
                "self" => {}
                _ => absolute.push(name),
            }
        }
        (1..=absolute.len()).rev().map(|len| absolute[..len].to_vec()).find(|file| files.contains_key(file))
    };
    let of = |(module, source): (&Module, &String)| {
        let targets = used(source).into_iter().filter_map(|path| target(module, path));
        (module.clone(), targets.filter(|target| target != module).collect())
    };
    files.iter().map(of).collect()
}

/// The files that are on a circle of imports, or between two.
fn tangled(mut imports: BTreeMap<Module, BTreeSet<Module>>) -> Vec<String> {
    loop {
        let known = imports.clone();
        imports.retain(|file, targets| {
            targets.iter().any(|it| known.contains_key(it)) && known.values().any(|targets| targets.contains(file))
        });
        if imports.len() == known.len() {
            return imports.keys().map(|module| module.join("::")).collect();
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    for source in ["runtime/engine/src", "codegen/src"] {
        let imports = imports(source);
        assert!(imports.values().map(BTreeSet::len).sum::<usize>() > 200, "the imports of {source} were not found");
        assert_eq!(tangled(imports), [""; 0], "in {source}");
    }
}

#[test]
fn the_engine_imports_downward() {
    let rank = |module: &Module| LAYERS.iter().position(|layer| *layer == module[0]);
    for (module, targets) in imports("runtime/engine/src") {
        let above = targets.iter().find(|target| rank(target) > rank(&module));
        assert_eq!(above, None, "from {module:?}");
    }
}
