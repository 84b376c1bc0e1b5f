/** Why a cell cannot be read. The message never quotes it: a stray cell can hold anything, and errors are kept. */
export class BadCell {
  constructor(readonly message: string) {}
}
