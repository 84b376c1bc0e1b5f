/** Construct ids, and so logical ids, come from this. Changing it would replace deployed resources. */
export function pascalCase(name: string): string {
  return name.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());
}
