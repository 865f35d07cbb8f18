//! The root element, which tells the XML syntaxes apart.

use quick_xml::events::{BytesStart, Event};

use super::vocabulary::RDF;
use crate::syntax::Result;
use crate::syntax::text::Text;
use crate::syntax::xml::{Events, NEVER_CLOSED, attribute};

pub(super) enum Root {
    Rdf,
    Ontology,
}

pub(super) fn of(text: &Text) -> Result<Root> {
    let mut events = Events::new(text);
    loop {
        let start = events.position();
        let tag = match events.next()? {
            Event::Start(tag) => tag,
            Event::Eof => return Err(text.diagnostic(start..start, "the XML has no element")),
            _ => continue,
        };
        let is_about = attribute(&tag, "about").is_ok_and(|about| about.is_some());
        return match tag.local_name().as_ref() {
            b"Ontology" if !is_about => Ok(Root::Ontology),
            _ if String::from_utf8_lossy(&tag).contains(RDF) => {
                check_closed(events, &tag, start).map(|()| Root::Rdf)
            }
            _ => {
                let cause = "this XML is neither RDF/XML nor OWL/XML, nor a model of FeatureIDE";
                Err(text.diagnostic(start..start + 1, cause))
            }
        };
    }
}

/// The parser of RDF/XML would take a file that was cut short for a whole one.
fn check_closed(mut events: Events, root: &BytesStart, start: usize) -> Result<()> {
    let end = [b"</", root.name().as_ref(), b">"].concat();
    let has_end = memchr::memmem::rfind(events.text.content.as_bytes(), &end).is_some();
    let mut open =
        if has_end && root.local_name().as_ref() == b"RDF" { vec![] } else { vec![start] };
    while let Some(&innermost) = open.last() {
        let at = events.position();
        match events.next()? {
            Event::Start(_) => open.push(at),
            Event::End(_) => _ = open.pop(),
            Event::Eof => return Err(events.text.diagnostic(innermost..innermost, NEVER_CLOSED)),
            _ => {}
        }
    }
    Ok(())
}
