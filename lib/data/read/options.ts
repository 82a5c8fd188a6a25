/** How to read a table. Each option is also a flag of the command line; all are detected if left out. */
export interface ReadOptions {
  /** Keeps only these columns, in this order. A numeric one is then never taken for an identifier. */
  readonly columns?: readonly string[];
  /** Leaves these columns out. */
  readonly exclude?: readonly string[];
  /** Reads all (`true`) or the named columns as categories, with labels as written. */
  readonly categorical?: boolean | readonly string[];
  /** Whether the variables are the file's rows, named by its first column. Default: false. */
  readonly transpose?: boolean;
  /** Whether the first row holds the names. Without one, columns are `x0`, `x1`, ... */
  readonly header?: boolean;
  /** The number of lines to pass over before the table starts. */
  readonly skip?: number;
  /** One ASCII character. A space stands for any run of spaces and tabs. */
  readonly delimiter?: string;
  /** The decimal mark. The other sign may then group thousands. */
  readonly decimal?: "." | ",";
  /** A text encoding, such as `"shift_jis"`. */
  readonly encoding?: string;
  /** The sheet of a workbook, or the member of a ZIP or `.npz` archive. */
  readonly sheet?: string;
  /** Further words or numbers that mean "missing", such as `"-999"`. */
  readonly na?: readonly string[];
  /** Whether `NA`, `NaN`, `?` and `*` are ordinary labels. Default: false. */
  readonly keepNa?: boolean;
}

/** Collects what a reader noticed and did. */
export type Warn = (message: string) => void;
