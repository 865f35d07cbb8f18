//! Rows for a spreadsheet, which would run a cell that looks like a formula.

use std::borrow::Cow;
use std::io::{self, Write};

use csv::{QuoteStyle, WriterBuilder};

/// What starts a formula. Some spreadsheets take the full-width forms too.
const SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// Writes one row. A cell that could be taken for a formula gets a `'` in front.
pub fn write_row(
    out: &mut impl Write,
    cells: impl IntoIterator<Item = impl AsRef<str>>,
) -> io::Result<()> {
    let cells: Vec<_> = cells.into_iter().collect();
    // Where the separator is a semicolon or a tab, one outside quotes would start a new cell.
    let splits = cells.iter().any(|cell| cell.as_ref().contains([';', '\t']));
    let style = if splits { QuoteStyle::NonNumeric } else { QuoteStyle::Necessary };
    // A writer flushes what it writes to, so it gets a buffer of its own.
    let mut row = WriterBuilder::new().quote_style(style).buffer_capacity(128).from_writer(vec![]);
    cells.iter().try_for_each(|cell| row.write_field(inert(cell.as_ref()).as_bytes()))?;
    row.write_record(None::<&[u8]>)?;
    out.write_all(&row.into_inner().map_err(|error| error.into_error())?)
}

fn inert(cell: &str) -> Cow<'_, str> {
    let active = cell.starts_with(['\t', '\r', '\n']) || cell.trim_start().starts_with(SIGNS);
    if active && !is_negative_number(cell) { format!("'{cell}").into() } else { cell.into() }
}

fn is_negative_number(cell: &str) -> bool {
    let digits = cell.strip_prefix('-').filter(|rest| rest.starts_with(|c: char| c.is_numeric()));
    digits.is_some_and(|digits| digits.parse::<f64>().is_ok())
}

#[cfg(test)]
mod tests {
    fn row(cells: &[&str]) -> String {
        let mut out = Vec::new();
        super::write_row(&mut out, cells).unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn cells_are_quoted_only_where_they_must_be() {
        assert_eq!(row(&["a b", "c,d", "say \"e\"", "7"]), "a b,\"c,d\",\"say \"\"e\"\"\",7\n");
        assert_eq!(row(&["a;=1+1", "7"]), "\"a;=1+1\",7\n");
        assert_eq!(row(&[""]), "\"\"\n");
    }

    #[test]
    fn a_formula_stays_text_and_a_negative_number_a_number() {
        assert_eq!(row(&["=1+1", " @x", "+1", "-1+2", "-inf"]), "'=1+1,' @x,'+1,'-1+2,'-inf\n");
        assert_eq!(row(&["-1", "-2.5e3", "a=b"]), "-1,-2.5e3,a=b\n");
    }
}
