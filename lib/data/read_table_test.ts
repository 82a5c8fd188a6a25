import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { scratchFolder } from "../../testing/cli.ts";
import { dataPath, testWithData } from "../../testing/shared.ts";
import { workbook } from "../../testing/workbook.ts";
import { cleanTable, formatCsv, parseTable, readTable, toTable } from "./mod.ts";

const NAMES = ["Größe", "dose", "group"];
const ROWS = [[1.5, -20, "low"], [2.25, 1300, "high"], [0.125, 7, "low"], [4.75, 0, "high"], [
  5.5,
  12,
  "low",
]];
const RECORDS = ROWS.map((row) => Object.fromEntries(NAMES.map((name, j) => [name, row[j]])));
const lines = (separator, cell = String, rows = [NAMES, ...ROWS]) =>
  rows.map((row) => row.map((value) => cell(value)).join(separator));
const text = (...given) => `${lines(...given).join("\n")}\n`;
const CSV = text(","), BODY = text(",", String, ROWS), HEAD = `${NAMES}\n`;
const comma = (value) => String(value).replace(".", ",");
const indexed = (corner, separator, label = (row) => row) =>
  lines(separator).map((line, row) => (row ? label(row) + separator : corner) + line).join("\n");
const TURNED = NAMES.map((name, j) => [name, ...ROWS.map((row) => row[j])]);

const SAME = {
  semicolons: text(";"),
  tabs: text("\t"),
  bars: text("|"),
  "runs of spaces": text(" ", (value) => String(value).padStart(9)),
  "spaces and tabs": text(" ").replace("2.25 ", "2.25\t").replaceAll("\n", " \n"),
  "a space after commas": text(", ", (value) => `"${value}"`),
  "decimal commas": text(";", comma),
  "decimal commas and tabs": text("\t", comma),
  "decimal commas and spaces": text(" ", comma),
  "quoted decimal commas": text(",", (value) => `"${comma(value)}"`),
  "grouped thousands": CSV.replace("1300", '"1,300"'),
  "thousands with points": text(";", comma).replace("1300", "1.300"),
  "typeset numbers": CSV.replace("-20", "−20").replace("1300", "１３００"),
  currency: CSV.replace(/,(-?)(\d+),/g, (_, sign, digits) => `,${sign}$${digits},`),
  exponents: text(",", (value) => value.toExponential?.().toUpperCase() ?? value),
  "a byte-order mark": Buffer.from(`\ufeff${CSV}`),
  "UTF-16": Buffer.from(`\ufeff${text("\t")}`, "utf16le"),
  "big-endian UTF-16 without a mark": Buffer.from(CSV, "utf16le").swap16(),
  "Windows-1252": Buffer.from(CSV, "latin1"),
  "separate accents": CSV.normalize("NFD"),
  CRLF: CSV.replaceAll("\n", "\r\n"),
  CR: CSV.replaceAll("\n", "\r"),
  "blank rows": `\n${CSV.replace("\n0.125", "\n\n  \n,,\n0.125")}"","",""\n`,
  "trailing separators": CSV.replaceAll("\n", ",\n"),
  "trailing separators below the header": HEAD + BODY.replaceAll("\n", ",\n"),
  "a title": `Results of the trial\n\n${CSV}`,
  "a title with a comma": `Trial 4, week 2\n${CSV}`,
  "a padded title": `Results,,\n,,\n${CSV}`,
  "a title as wide as the table": `My nice data\n${text(" ")}`,
  "export details": `Exported,2024-01-01,\nRows,5,\n\n${CSV}`,
  "export details without a gap": `Exported by,Ann\nRows,5\n${CSV}`,
  comments: `# one, two, three\n# it says, "hello\n${CSV.replace("\n4.75", "\n# paused\n4.75")}`,
  "a long preface": "# a remark\n".repeat(600) + text(";"),
  "a commented header": `# ${CSV}`,
  "NumPy's header": `# ${text(" ")}`,
  "a sep line": `sep=;\n${text(";")}`,
  "a code fence": `\`\`\`csv\n${CSV}\`\`\`\n`,
  "a Markdown table": lines(" | ").toSpliced(1, 0, "--- | ---: | ---").map((line) => `| ${line} |`)
    .join("\n"),
  "a row of units": `${HEAD}cm,mg,\n${BODY}`,
  "group names": `body,,design\n${CSV}`,
  "a footnote": `${CSV}\nSource: our laboratory\n`,
  "a pandas index": indexed(",", ",", (row) => row - 1),
  "a saved pandas index": indexed("Unnamed: 0,", ","),
  "R's write.csv": indexed('"",', ",", (row) => `"${row}"`),
  "R's write.table": indexed("", " ", (row) => `"${row}"`),
  "a totals row": `${indexed(",", ",", (row) => `s${row}`)}\nTotal,14.125,1299,`,
  gzip: gzipSync(CSV),
  ZIP: zipSync({ "a.csv": Buffer.from(CSV), "__MACOSX/._a.csv": new Uint8Array(1) }),
  "JSON records": JSON.stringify(RECORDS, null, 1),
  "comments and a trailing comma in JSON": `// mine\n${
    JSON.stringify(RECORDS).replace("}]", "},]")
  }`,
  "JSON Lines": RECORDS.map((record) => JSON.stringify(record)).join("\r\n"),
  "wrapped JSON": JSON.stringify({ count: 5, data: RECORDS }),
  "JSON columns": JSON.stringify(
    Object.fromEntries(TURNED.map(([name, ...values]) => [name, { ...values }])),
  ),
  "split JSON": JSON.stringify({ columns: NAMES, index: [0, 1, 2, 3, 4], data: ROWS }),
  xlsx: workbook({
    notes: [["hello"]],
    data: [[null, "Results"], [], ...[NAMES, ...ROWS].map((row) => [null, ...row])],
  }),
};

for (const [name, source] of Object.entries(SAME)) {
  Deno.test(`a file with ${name} reads as the clean one`, async () => {
    deepStrictEqual((await parseTable(source)).toRecords(), RECORDS);
  });
}

const records = async (source, options) => (await parseTable(source, options)).toRecords();
const names = async (source, options) => (await parseTable(source, options)).names.join();

Deno.test("a clean file draws no warning, and each guess draws one", async () => {
  deepStrictEqual((await parseTable(CSV)).warnings, []);
  for (
    const [source, note] of [
      [BODY, /no header.*--header/],
      [SAME["a title"], /Skipped line 1 \("Results of the trial"\)/],
      [SAME["Windows-1252"], /Line 1 is not UTF-8.*--encoding/],
      [SAME.xlsx, /"data".*--sheet/],
      [CSV.replace("12,low", "12,Low"), /"Low" on line 6/],
      ["n,m\n" + "1,2\n2,3\n5+,4\n".repeat(3), /"5\+" on line 4 as well as numbers/],
    ]
  ) match((await parseTable(source)).warnings.join(), note);
});

Deno.test("a header is told from values", async () => {
  strictEqual(await names(BODY), "x0,x1,x2");
  strictEqual(await names("0,1\n1,1\n0,0\n1,0\n0,1"), "x0,x1");
  strictEqual(await names("1,5;2,5\n3,5;4,25\n"), "x0,x1");
  strictEqual(await names("p,x\ne,x\np,b\n"), "x0,x1");
  strictEqual(await names("smoke,lung\nyes,no\nno,no\n"), "smoke,lung");
  strictEqual(await names("0,1\n" + "0.5,0.25\n".repeat(5)), "0,1");
  strictEqual(await names("age,2001,2002\n" + "31,0.5,0.25\n".repeat(5)), "age,2001,2002");
  strictEqual(await names(",0,1\n0,3,4\n1,5,6\n2,7,7\n"), "0,1");
  strictEqual(await names("[Ca],% fat,#\n1,2,3\n"), "[Ca],% fat,#");
  strictEqual(await names("% fat,NA,b\n1,2,3\n4,5,6"), "% fat,NA,b");
  strictEqual(await names("# of visits,b\n1,2\n3,4"), "# of visits,b");
  strictEqual(await names("body mass\n1.5\n2\n3\n"), "body mass");
  strictEqual(await names('"a;b","c;d"\n1,2\n'), "a;b,c;d");
  strictEqual(await names("a,,c\n1,2,3\n"), "a,x1,c");
  strictEqual(await names("1,2\n3,4\n", { header: true }), "1,2");
  strictEqual(await names("x,y\na,b\n1,2\n", { skip: 1 }), "a,b");
  deepStrictEqual(
    await records("a,b,c\nNA,,?\nx,,\ny,1,2\nx,3,4\n", { columns: ["a"] }),
    [null, "x", "y", "x"].map((a) => ({ a })),
  );
  strictEqual((await records("x,,\ny,1,2\nx,3,4\n")).length, 3);
});

Deno.test("columns are chosen, turned and read as categories", async () => {
  strictEqual(await names(CSV, { columns: ["group", "dose"] }), "group,dose");
  strictEqual(await names(CSV.replace("1300", "oops"), { exclude: ["dose"] }), "Größe,group");
  for (
    const top of [
      "",
      ",s1,s2,s3,s4,s5\n",
      "s1,s2,s3,s4,s5\n",
      "gene,s1,s2,s3,s4,s5\n",
      ",0,1,2,3,4\n",
      "gene,1,2,3,4,5\n",
    ]
  ) {
    deepStrictEqual(
      await records(top + text(",", String, TURNED), { transpose: true }),
      RECORDS,
      top,
    );
  }
  const { columns } = await parseTable("a,b\n01,10\n1.0,9\n?,9\n", { categorical: true });
  deepStrictEqual(columns.map(({ labels, codes }) => [labels, [...codes]]), [[["01", "1.0"], [
    0,
    1,
    -1,
  ]], [["9", "10"], [1, 0, 0]]]);
});

Deno.test("missing values are recognised, and more can be named", async () => {
  const values = async (cells, options) =>
    (await records(`a,b\n${cells.map((cell) => `${cell},0`).join("\n")}`, options)).map(({ a }) =>
      a
    );
  deepStrictEqual(await values([1, "", "NA", "NaN", "?", "*", "#N/A", "."]), [
    1,
    ...Array(7).fill(null),
  ]);
  deepStrictEqual(await values([1, "-999.0", "lost", "inf"], { na: ["-999", "lost", "inf"] }), [
    1,
    null,
    null,
    null,
  ]);
  deepStrictEqual(await values(["none", "NA", "-"]), ["none", null, "-"]);
  deepStrictEqual(await values(["ZA", "NA", ""], { keepNa: true }), ["ZA", "NA", null]);
  deepStrictEqual(await records('[{"a": NaN, "b": 1}, {"a": 2}]'), [{ a: null, b: 1 }, {
    a: 2,
    b: null,
  }]);
  const dated = await parseTable(
    workbook({ s: [["on", "b"], [new Date("2024-02-01"), null], [new Date("2024-02-02"), 2]] }),
  );
  deepStrictEqual(dated.toRecords(), [{ on: "2024-02-01", b: null }, { on: "2024-02-02", b: 2 }]);
});

Deno.test("a doubtful comma is refused until the mark is given", async () => {
  const source = "a;b\n1,234;5\n2,500;6\n";
  await rejects(parseTable(source), /"1,234" on line 2.*--decimal/);
  strictEqual((await records(source, { decimal: "," }))[0].a, 1.234);
  strictEqual((await records(source, { decimal: "." }))[0].a, 1234);
});

Deno.test("bad files are refused with their cause and place", async () => {
  for (
    const [source, cause, options] of [
      ["", /empty/],
      [" \n\n", /empty/],
      [HEAD, /no rows/],
      [CSV.replace("1300", "n.d."), /"dose" has "n.d." on line 3, among numbers/],
      [CSV.replace("-20", "oops"), /"dose" has "oops" on line 2/],
      ["a,b\noops,x\n1,y\n2,z\n3,y\n", /"a" has "oops" on line 2/],
      ["a,b\n1,2\n3,4\n5,oops\n", /"b" has "oops" on line 4/],
      [BODY.replace("-20", "oops"), /"oops" on line 1.*--header/],
      [CSV.replace("1300", "0x1F"), /"0x1F" on line 3/],
      [CSV.replace("1300", "13%"), /"13%" on line 3/],
      [CSV.replace("high", '"hi\ngh"').replace("12,", "x,"), /"x" on line 7/],
      [CSV.replace("1300", "-Inf"), /"-Inf" on line 3, which is infinite/],
      [CSV.replace("1300", "1e999"), /infinite/],
      [CSV.replace("1300,", ""), /2 fields on line 3.*3 columns/],
      [CSV.replace("-20,", ""), /2 fields on line 2/],
      [BODY.replace("-20,", ""), /2 fields on line 1/],
      [CSV.replace("1300", "1,300"), /4 fields on line 3/],
      [CSV.replace("-20", "-2,0"), /4 fields on line 2/],
      [`${CSV}6.`, /1 field on line 7/],
      [`a,b\n${BODY}`, /2 fields on line 1/],
      [CSV.replace("high", '"high'), /quote that opens on line 3/],
      [CSV.replace("group", "dose"), /Columns 2 and 3 are both named "dose"/],
      [CSV + CSV, /on line 7/],
      [CSV, /Did you mean "dose"/, { exclude: ["dos"] }],
      [CSV, /No columns/, { exclude: NAMES }],
      [CSV, /one ASCII character/, { delimiter: "ab" }],
      [Buffer.from(CSV), /Unknown encoding/, { encoding: "martian" }],
      [Uint8Array.from({ length: 999 }, (_, i) => i * 37), /binary/],
      [Buffer.from("\xd0\xcf\x11\xe0....", "latin1"), /Excel/],
      [SAME.gzip.subarray(0, 40), /cut short/],
      [SAME.xlsx.subarray(0, 400), /cut short/],
      [workbook({ s: [NAMES, [], ...ROWS, [1, "oops", "low"]] }), /"oops" on row 8/],
      [workbook({ s: [] }), /empty/],
      ["<!DOCTYPE html><html>", /web page/],
      ['[{"a": 1}, {"a": 2', /not valid JSON/],
      ['[{"a": {"b": 1}}]', /"a" holds a list or an object in record 1/],
      ["[]", /no rows/],
      [`${"1,".repeat(100_001)}1\n`.repeat(2), /limit is 100000/],
    ]
  ) {
    await rejects(
      parseTable(source, options),
      { name: "InputError", message: cause },
      String(cause),
    );
  }
});

Deno.test("refusals name the file, and one too large is not read", async () => {
  using scratch = scratchFolder();
  await rejects(readTable(scratch.path("gone.csv")), /gone\.csv.*no such file/);
  Deno.writeTextFileSync(scratch.path("huge.csv"), "");
  Deno.truncateSync(scratch.path("huge.csv"), 2 ** 32);
  await rejects(readTable(scratch.path("huge.csv")), /huge\.csv.*2 GiB/);
});

Deno.test("written tables read back, whatever their names", async () => {
  const odd = ["=1+1", "'=a", "a,b", 'say "x"', "#", "-x", "温度 (℃)", "a;b\tc"];
  const table = toTable(
    odd.map((label, row) => ({ ...Object.fromEntries(odd.map((name) => [name, row / 7])), label })),
  );
  deepStrictEqual(await records(formatCsv(table)), table.toRecords());
  ok(!/(^|,)"?[=@]/m.test(formatCsv(table)));
});

testWithData("public files are read as they are", "adult/adult.test", async () => {
  for (
    const [file, rows, kinds, options] of [
      ["adult/adult.test", 15060, "ncncncccccnnncc"],
      ["mushroom/agaricus-lepiota.data", 8124, "c".repeat(23)],
      ["macro/macrodata.csv", 203, "n".repeat(12)],
      ["macro/USMacroSW.csv", 193, "n".repeat(7)],
      ["macro/Uhlig2005_Data.xlsx", 468, "n".repeat(6)],
      ["single-cell-mdc/BL--ExpressionData.csv", 383, "n".repeat(821), { transpose: true }],
    ]
  ) {
    const { table } = cleanTable(await readTable(dataPath(file), options));
    deepStrictEqual([table.rowCount, table.columns.map(({ kind }) => kind[0]).join("")], [
      rows,
      kinds,
    ]);
  }
});
