// What `data.rs` writes into the page. Rows and texts are named by their positions.

export interface Data {
  sources: string[];
  base: { revision: string; histories: History[] } | null;
  roots: { operation: string; row: number }[];
  rows: Row[];
  tags: { name: string; rows: number[] }[];
  demands: { row: number; holder: number | null; text: string }[];
  contracts: Column[];
  texts: string[];
}

export type Row = [
  coordinate: string,
  kind: string,
  parent: number | null,
  type: string,
  description: string,
  isDeprecated: 0 | 1,
];

export type Cell = [
  isVisible: 0 | 1,
  sentence: number,
  nextRow: number | null,
  file: number,
  line: number,
];

export interface Column {
  name: string;
  filter: string[];
  warnings: Warning[];
  cells: Cell[];
  unreached: number[];
}

export interface Warning {
  code: string;
  isNote: boolean;
  message: string;
  coordinate: string | null;
  place: string;
}

export interface History {
  name: string;
  fate: "new" | "kept" | "removed";
  changes: Change[];
}

export interface Change {
  group: string;
  code: string;
  coordinate: string;
  message: string;
  place: string;
  causes: { message: string; place: string }[];
  help: string[];
}
