// Rows that are crossed out, as a family that has left often is. The workbook reader does not give a cell's font.

const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s${name}=["']([^"']*)`).exec(tag)?.[1];

/** Each element of one of the style sheet's lists, with whatever it holds. */
function entriesOf(styles: string, list: string, element: string): string[] {
  const [start, end] = [styles.indexOf(`<${list}`), styles.indexOf(`</${list}>`)];
  return styles
    .slice(start, Math.max(start, end))
    .split(new RegExp(`<${element}\\b`))
    .slice(1);
}

/** Gives the numbers of the rows that have a crossed-out cell, for a sheet's relationship id. */
export function struckRows(parts: Map<string, Buffer>): (sheetId: string | undefined) => Set<number> {
  const xmlOf = (name: string): string => parts.get(name)?.toString('latin1') ?? '';
  const styles = xmlOf('xl/styles.xml');
  const fonts = entriesOf(styles, 'fonts', 'font').map((font) => /<strike\b(?! val=["'](0|false))/.test(font));
  const formats = entriesOf(styles, 'cellXfs', 'xf').map((format) => fonts[Number(attribute(format, 'fontId'))]);
  const links = xmlOf('xl/_rels/workbook.xml.rels').match(/<Relationship\s[^<>]*>/g) ?? [];
  const targets = new Map(links.map((link) => [attribute(link, 'Id'), attribute(link, 'Target')]));
  const isUsed = formats.includes(true);
  return (sheetId) => {
    const sheet = isUsed ? xmlOf(`xl/${targets.get(sheetId)?.replace(/^\/xl\//, '')}`) : '';
    const rows = new Set<number>();
    for (const [, row, format] of sheet.matchAll(/<c r="[A-Z]+(\d+)" s="(\d+)"[^<>/]*>/g))
      if (formats[Number(format)]) rows.add(Number(row));
    return rows;
  };
}
