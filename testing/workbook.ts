import { strToU8, zipSync } from "fflate";

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

type Cell = string | number | Date | null;

function cellXml(cell: Cell, column: number, row: number): string {
  const place = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
  if (cell === null) return "";
  if (cell instanceof Date) return `<c ${place} s="1"><v>${cell.getTime() / 864e5 + 25569}</v></c>`;
  if (typeof cell === "number") return `<c ${place}><v>${cell}</v></c>`;
  if (/^#.*!$/.test(cell)) return `<c ${place} t="e"><v>${cell}</v></c>`;
  return `<c ${place} t="inlineStr"><is><t>${cell}</t></is></c>`;
}

/** A small `.xlsx` file with these sheets. Text such as `#DIV/0!` becomes an error cell. */
export function workbook(sheets: Record<string, readonly (readonly Cell[])[]>): Uint8Array {
  const each = (write: (id: number, name: string) => string): string =>
    Object.keys(sheets).map((name, index) => write(index + 1, name)).join("");
  const parts = [
    [
      "xl/workbook.xml",
      `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${
        each((id, name) => `<sheet name="${name}" sheetId="${id}" r:id="r${id}"/>`)
      }</sheets></workbook>`,
    ],
    [
      "xl/_rels/workbook.xml.rels",
      `<Relationships>${
        each((id) =>
          `<Relationship Id="r${id}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${id}.xml"/>`
        )
      }<Relationship Id="s" Type="${RELATIONS}/styles" Target="styles.xml"/></Relationships>`,
    ],
    [
      "xl/styles.xml",
      `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
    ],
    ...Object.values(sheets).map((rows, index) => [
      `xl/worksheets/sheet${index + 1}.xml`,
      `<worksheet ${MAIN}><sheetData>${
        rows.map((cells, row) =>
          `<row r="${row + 1}">${
            cells.map((cell, column) => cellXml(cell, column, row)).join("")
          }</row>`
        ).join("")
      }</sheetData></worksheet>`,
    ]),
  ];
  return zipSync(Object.fromEntries(parts.map(([name, xml]) => [name, strToU8(xml)])));
}
