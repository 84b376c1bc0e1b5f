/** For each point on which a vendor's documentation is silent or contradicts itself, the values that it may have. */
type Choices = Record<string, readonly [unknown, unknown, ...unknown[]]>;

export type ReadingsOf<Table extends Choices> = { -readonly [Name in keyof Table]: Table[Name][number] };

/** One value for every switch. */
export function chooseReadings<Table extends Choices>(
  table: Table,
  choose: (values: readonly unknown[]) => unknown,
): Readonly<ReadingsOf<Table>> {
  const entries = Object.entries(table).map(([name, values]) => [name, choose(values)]);
  return Object.freeze(Object.fromEntries(entries) as ReadingsOf<Table>);
}
