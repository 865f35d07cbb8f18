//! FeatureIDE's `model.xml`: the tree under `struct`, and the rules under `constraints`.
//!
//! Open elements are kept on a stack, so that no nesting makes the reader recurse.

use quick_xml::events::{BytesStart, Event};

use super::cardinality::Cardinality;
use super::model::{Group, Model, Place, bounded};
use super::wording::Edge;
use crate::logic::Node;
use crate::syntax::diagnostic::clipped;
use crate::syntax::text::{Lines, Text};
use crate::syntax::token::Tag;
use crate::syntax::tree::Tree;
use crate::syntax::xml::{self, Events, NEVER_CLOSED};
use crate::syntax::{Result, deeper, limits, names};

/// These state nothing, wherever they stand.
const REMARKS: [&str; 5] = ["description", "graphics", "attribute", "property", "tags"];

/// The other sections that FeatureIDE writes.
const SETTINGS: [&str; 4] = ["properties", "calculations", "comments", "featureOrder"];

pub(super) fn read(text: &Text, model: &mut Model) -> Result<()> {
    let text = &xml::without_entities(text)?;
    // The rules may stand before the tree that they name.
    let mut has_root = false;
    each_section(text, |elements, section| match &*section.name {
        "struct" => tree(elements, section, &mut has_root, model),
        name if name == "constraints" || SETTINGS.contains(&name) => elements.skip(&section),
        name => Err(section.place.error(format!("`{}` is no section of a model", clipped(name)))),
    })?;
    if !has_root {
        let start = text.content.find('<').unwrap_or(0);
        return Err(text.diagnostic(start..start, "the model has no feature under `struct`"));
    }
    each_section(text, |elements, section| match &*section.name {
        "constraints" => deeper(|| rules(elements, section, model)),
        _ => elements.skip(&section),
    })
}

struct Element<'a> {
    name: String,
    tag: BytesStart<'a>,
    place: Place<'a>,
}

impl Element<'_> {
    fn attribute(&self, name: &str) -> Result<Option<String>> {
        xml::attribute(&self.tag, name).map_err(|cause| self.place.error(cause))
    }
}

struct Elements<'a> {
    events: Events<'a>,
    lines: Lines<'a>,
    /// The text that came before the last start or end of an element.
    content: String,
}

impl<'a> Elements<'a> {
    /// The next child of `parent` that is no remark, or `None` at its end. The text itself is the
    /// parent of its root.
    fn child(&mut self, parent: Option<&Place>) -> Result<Option<Element<'a>>> {
        self.content.clear();
        loop {
            let (text, start) = (self.events.text, self.events.position());
            match self.events.next()? {
                Event::Start(tag) => {
                    let name = String::from_utf8_lossy(tag.name().as_ref()).into_owned();
                    let (span, line) = (start..self.events.position(), self.lines.at(start));
                    let element = Element { name, tag, place: Place { text, span, line } };
                    match REMARKS.contains(&&*element.name) {
                        true => self.skip(&element)?,
                        false => return Ok(Some(element)),
                    }
                }
                Event::Text(part) => {
                    let error =
                        |it: quick_xml::Error| text.diagnostic(start..start, it.to_string());
                    self.content += &part.unescape().map_err(error)?;
                }
                Event::CData(part) => self.content += &String::from_utf8_lossy(&part),
                Event::End(_) => return Ok(None),
                Event::Eof => return parent.map_or(Ok(None), |open| Err(open.error(NEVER_CLOSED))),
                _ => {}
            }
        }
    }

    fn skip(&mut self, element: &Element) -> Result<()> {
        let mut open = 1;
        while open > 0 {
            match self.events.next()? {
                Event::Start(_) => open += 1,
                Event::End(_) => open -= 1,
                Event::Eof => return Err(element.place.error(NEVER_CLOSED)),
                _ => {}
            }
        }
        Ok(())
    }
}

/// `read` takes each section to its end.
fn each_section<'a>(
    text: &'a Text,
    mut read: impl FnMut(&mut Elements<'a>, Element<'a>) -> Result<()>,
) -> Result<()> {
    let (events, lines) = (Events::new(text), Lines::new(&text.content));
    let mut elements = Elements { events, lines, content: String::new() };
    let root =
        elements.child(None)?.ok_or_else(|| text.diagnostic(0..0, "the XML has no element"))?;
    match &*root.name {
        "featureModel" | "extendedFeatureModel" => {}
        "feature_model" => {
            let error = root.place.error("this is SXFM, which is not read");
            return Err(error.with_hint("FeatureIDE imports it, and saves it as UVL or model.xml"));
        }
        _ => return Err(root.place.error("a model of FeatureIDE starts with `featureModel`")),
    }
    while let Some(section) = elements.child(Some(&root.place))? {
        read(&mut elements, section)?;
    }
    elements
        .child(None)?
        .map_or(Ok(()), |more| Err(more.place.error("the model has ended already")))
}

fn tree<'a>(
    elements: &mut Elements<'a>,
    section: Element<'a>,
    has_root: &mut bool,
    model: &mut Model,
) -> Result<()> {
    let mut open: Vec<Group> = Vec::new();
    loop {
        let Some(element) =
            elements.child(Some(open.last().map_or(&section.place, |it| &it.place)))?
        else {
            let Some(group) = open.pop() else { return Ok(()) };
            model.close(group)?;
            continue;
        };
        let place = &element.place;
        let cardinality = match &*element.name {
            "and" | "feature" => None,
            "or" => Some(Cardinality::OR),
            "alt" => Some(Cardinality::ALTERNATIVE),
            other => {
                let error = place.error(format!("`{}` is no kind of feature", clipped(other)));
                return Err(error.with_hint("the kinds are `and`, `or`, `alt` and `feature`"));
            }
        };
        let name = names::cleaned(&element.attribute("name")?.unwrap_or_default());
        let feature = model.declare(&name, place)?;
        match open.last_mut() {
            Some(group) => model.edge(edge(&element, group)?, &feature, group, place)?,
            None if std::mem::replace(has_root, true) => {
                return Err(place.error("a model has one root, and this is a second"));
            }
            None => model.root(&feature, place)?,
        }
        open.push(Group {
            place: element.place,
            parent: feature,
            cardinality,
            members: Vec::new(),
        });
    }
}

fn edge(element: &Element, group: &Group) -> Result<Edge> {
    match element.attribute("mandatory")?.as_deref() {
        _ if group.cardinality.is_some() => Ok(Edge::Choice),
        Some("true") => Ok(Edge::Mandatory),
        Some("false") | None => Ok(Edge::Optional),
        Some(_) => Err(element.place.error("`mandatory` is either `true` or `false`")),
    }
}

fn rules<'a>(elements: &mut Elements<'a>, section: Element<'a>, model: &mut Model) -> Result<()> {
    let mut open: Vec<(Element, Vec<Tree>)> = Vec::new();
    loop {
        let parent = open.last().map_or(&section.place, |(it, _)| &it.place);
        if let Some(element) = elements.child(Some(parent))? {
            if open.is_empty() != (element.name == "rule") {
                return Err(element.place.error("each constraint stands in a `rule` of its own"));
            } else if open.len() > limits::NESTING {
                let cause = format!("this passes the limit of {} open elements", limits::NESTING);
                return Err(element.place.error(cause));
            }
            open.push((element, Vec::new()));
            continue;
        }
        let Some((element, operands)) = open.pop() else { return Ok(()) };
        let tree = formula(&element, operands, &elements.content, model)?;
        match open.last_mut() {
            Some((_, siblings)) => siblings.push(bounded(tree, &element.place)?),
            None => model.constraint(tree, &element.place)?,
        }
    }
}

fn formula(
    element: &Element,
    operands: Vec<Tree>,
    content: &str,
    model: &mut Model,
) -> Result<Tree> {
    let Element { name, place, .. } = element;
    let wrong = |wanted: &str| place.error(format!("`{name}` takes {wanted}"));
    let one = |all| <[Tree; 1]>::try_from(all).map(|[it]| it).map_err(|_| wrong("one operand"));
    let two = |all, tag| match <[Tree; 2]>::try_from(all) {
        Ok([left, right]) => Ok(left.joined(tag, right)),
        Err(_) => Err(wrong("two operands")),
    };
    match &**name {
        "var" if !operands.is_empty() => Err(wrong("the name of a feature")),
        "var" => {
            // An editor may have put the name on a line of its own.
            let name = names::cleaned(content);
            let name = if model.has(&name) { &name } else { name.trim() };
            model.feature(name, place).map(|atom| Tree::leaf(Node::Atom(atom)))
        }
        "rule" => one(operands),
        "not" => one(operands).map(Tree::negated),
        "imp" => two(operands, Tag::Implies),
        "eq" => two(operands, Tag::Iff),
        "conj" => Ok(run(Tag::And, operands)),
        "disj" => Ok(run(Tag::Or, operands)),
        "atmost1" => at_most_one(&operands, place, model),
        other => {
            let error = place.error(format!("`{}` is no connective", clipped(other)));
            Err(error
                .with_hint("a rule has `var`, `not`, `conj`, `disj`, `imp`, `eq` and `atmost1`"))
        }
    }
}

fn run(connective: Tag, operands: impl IntoIterator<Item = Tree>) -> Tree {
    let joined = operands.into_iter().reduce(|left, right| left.joined(connective, right));
    joined.unwrap_or(Tree::leaf(Node::Constant(connective == Tag::And)))
}

fn at_most_one(operands: &[Tree], place: &Place, model: &mut Model) -> Result<Tree> {
    let cells: usize = operands.iter().map(|operand| operand.node.cell_count()).sum();
    let copies = operands.len().saturating_sub(1);
    model.afford(cells.saturating_mul(copies), place, || "this `atmost1`".into())?;
    let not = |it: &Tree| Tree { node: deeper(|| it.node.clone()), depth: it.depth }.negated();
    let pairs = (0..copies).flat_map(|a| operands[a + 1..].iter().map(move |b| (&operands[a], b)));
    Ok(run(Tag::And, pairs.map(|(a, b)| not(a).joined(Tag::Or, not(b)))))
}
