//! Named fragments, and their expansion into patterns.
//!
//! Sizes are worked out before any text is built, so fragments that double at each step cost nothing to refuse.

use std::collections::BTreeMap;

use super::{
    Diagnostics, boundary,
    references::{OPENER, Template},
    text::Text,
};
use crate::limits::PATTERN_BYTES;

/// How deep fragments may use one another.
const DEPTH: usize = 64;

/// The measure of a template once expanded.
#[derive(Clone, Copy, Debug)]
struct Extent {
    bytes: usize,
    depth: usize,
}

/// The fragments of one file.
pub(super) struct Fragments {
    /// `None` where a fragment is malformed.
    templates: BTreeMap<String, Option<Template>>,
    /// `None` where a fragment's fault has been reported.
    extents: BTreeMap<String, Option<Extent>>,
}

impl Fragments {
    /// Checks every fragment, used or not.
    pub fn new(definitions: Vec<(String, Option<Text>)>, diagnostics: &mut Diagnostics) -> Fragments {
        let parse =
            |(name, text): (String, Option<Text>)| (name, text.and_then(|text| Template::parse(text, diagnostics)));
        let templates: BTreeMap<_, _> = definitions.into_iter().map(parse).collect();
        let mut extents = BTreeMap::new();
        let mut measurer = Measurer { templates: &templates, extents: &mut extents, open: Vec::new(), diagnostics };
        for name in templates.keys() {
            measurer.fragment(name);
        }
        Fragments { templates, extents }
    }

    /// `pattern` with its fragments written out, unless it or one of them is at fault.
    pub fn expand(&mut self, pattern: Text, diagnostics: &mut Diagnostics) -> Option<Text> {
        if !pattern.as_str().contains(OPENER) {
            return Some(pattern);
        }
        let template = Template::parse(pattern, diagnostics)?;
        Measurer { templates: &self.templates, extents: &mut self.extents, open: Vec::new(), diagnostics }
            .template(&template)?;
        let mut expanded = Text::empty(template.text.place());
        self.write(&template, &mut expanded)?;
        Some(expanded)
    }

    fn write(&self, template: &Template, out: &mut Text) -> Option<()> {
        let mut done = 0;
        for reference in &template.references {
            let fragment = self.templates.get(template.name(reference))?.as_ref()?;
            out.push_part(&template.text, done..reference.start);
            out.push(template.open, template.text.origin(reference.start));
            self.write(fragment, out)?;
            out.push(fragment.close, template.text.origin(reference.end - 1));
            done = reference.end;
        }
        out.push_part(&template.text, done..template.text.as_str().len());
        Some(())
    }
}

/// A depth-first walk that measures each fragment once, and reports each fault once.
struct Measurer<'a> {
    templates: &'a BTreeMap<String, Option<Template>>,
    extents: &'a mut BTreeMap<String, Option<Extent>>,
    /// The fragments being measured, outermost first.
    open: Vec<&'a str>,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Measurer<'a> {
    fn fragment(&mut self, name: &'a str) -> Option<Extent> {
        if let Some(&known) = self.extents.get(name) {
            return known;
        }
        let template = self.templates[name].as_ref()?;
        self.open.push(name);
        let extent = self.template(template).map(|it| Extent { bytes: it.bytes + template.close.len(), ..it });
        self.open.pop();
        self.extents.insert(name.to_owned(), extent);
        extent
    }

    fn template(&mut self, template: &'a Template) -> Option<Extent> {
        let mut extent = Extent { bytes: template.text.as_str().len(), depth: 0 };
        let mut sound = true;
        for reference in &template.references {
            if !self.diagnostics.affords(0) {
                return None;
            }
            let name = template.name(reference);
            if let Some((message, help)) = self.fault_in_using(name) {
                self.diagnostics.error_at(template.text.place_of(reference), message, help);
                sound = false;
            } else if let Some(inner) = self.fragment(name) {
                extent.bytes = extent.bytes.saturating_add(template.open.len() + inner.bytes) - reference.len();
                extent.depth = extent.depth.max(inner.depth + 1);
            } else {
                sound = false;
            }
        }
        let (message, help) = if extent.depth > DEPTH {
            too_deep()
        } else if extent.bytes > PATTERN_BYTES {
            let message =
                format!("with its fragments written out, this is over the limit of {} MiB", PATTERN_BYTES >> 20);
            (message, "use fewer copies of a fragment, or repeat it with `{n}`".to_owned())
        } else {
            return sound.then_some(extent);
        };
        self.diagnostics.error_at(template.text.place(), message, help);
        None
    }

    fn fault_in_using(&self, name: &str) -> Option<(String, String)> {
        if !self.templates.contains_key(name) {
            let known: Vec<&str> = self.templates.keys().take(20).map(|known| shown(known)).collect();
            let known = if known.is_empty() { String::new() } else { format!(", which has {}", known.join(", ")) };
            return Some((format!("there is no fragment `{name}`"), format!("define it under [fragments]{known}")));
        }
        if let Some(first) = self.open.iter().position(|&open| open == name) {
            let cycle: Vec<&str> = self.open[first..].iter().map(|open| shown(open)).collect();
            let message = format!("fragment `{name}` uses itself: {} -> {name}", cycle.join(" -> "));
            return Some((message, "a regular expression cannot recurse; repeat with `*` or `+`".to_owned()));
        }
        (self.open.len() > DEPTH).then(too_deep)
    }
}

/// A name that many messages may quote, cut short.
fn shown(name: &str) -> &str {
    boundary::prefix(name, 80)
}

fn too_deep() -> (String, String) {
    (format!("fragments nest deeper than the limit of {DEPTH}"), "write some of them out in place".to_owned())
}
