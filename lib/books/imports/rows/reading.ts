import { BadCell, mangled, type Read } from '../cells/cell.js';
import { isPlaceholder } from '../cells/words.js';
import type { Column } from '../columns.js';
import type { RowError } from '../schemas.js';
import type { Hint } from './hints.js';
import type { Row } from './table.js';

/** Reads one row's cells, and keeps what is wrong or doubtful in them: at most one error for each column. */
export class Reading {
  readonly errors = new Map<Column | null, RowError>();
  readonly warnings: RowError[] = [];

  constructor(readonly row: Row) {}

  remark(column: Column | null, message: string): RowError {
    return { row: this.row.number, column: column && (this.row.layout.places.get(column)?.title ?? column), message };
  }

  fail(column: Column | null, message: string): undefined {
    if (!this.errors.has(column)) this.errors.set(column, this.remark(column, message));
  }

  warn(column: Column | null, message: string): void {
    this.warnings.push(this.remark(column, message));
  }

  hint(column: Column): Hint {
    return this.row.layout.places.get(column)?.hint ?? {};
  }

  has(column: Column): boolean {
    return !isPlaceholder(this.row.cells[column] ?? '-');
  }

  optional<Value>(column: Column, read: Read<Value>): Value | undefined {
    const cell = this.row.cells[column];
    if (cell === undefined || !this.has(column)) return undefined;
    const value = mangled(cell) ?? read(cell);
    return value instanceof BadCell ? this.fail(column, value.message) : value;
  }

  required<Value>(column: Column, read: Read<Value>): Value | undefined {
    if (this.has(column)) return this.optional(column, read);
    return this.fail(
      column,
      this.row.cells[column] ? 'Needs a value, and has a placeholder such as N/A' : 'Must not be empty',
    );
  }
}
