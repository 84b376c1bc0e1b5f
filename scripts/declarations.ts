import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';

/** All that a user's project can be expected to have. */
const PEERS = /^(aws-cdk-lib|constructs)(\/|$)/;

/**
 * The declarations of some modules and of all that they mention, by path. Each file is read alone, which takes a
 * fraction of the time of compiling the project. `sources` stands in for files on disk.
 */
export function declarationsOf(entries: string[], sources: Record<string, string>): Map<string, string> {
  const declarations = new Map<string, string>();
  const files = new Set(entries);
  for (const fileName of files) {
    const source = sources[fileName] ?? readFileSync(fileName, 'utf8');
    const { outputText, diagnostics = [] } = ts.transpileDeclaration(source, { fileName, reportDiagnostics: true });
    if (diagnostics[0])
      throw new Error(`${fileName}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, ' ')}`);
    // Subpath imports lead to the sources, which the package does not hold.
    const text = outputText.replace(/(?<=from ')#[^']+/g, (name) =>
      posix.relative(posix.dirname(fileName), name.slice(1)),
    );
    declarations.set(fileName.replace(/\.ts$/, '.d.ts'), text);
    for (const { fileName: name } of ts.preProcessFile(text).importedFiles) {
      if (name.startsWith('.')) files.add(posix.join(posix.dirname(fileName), name.replace(/\.js$/, '.ts')));
      else if (!PEERS.test(name)) throw new Error(`The public types of ${fileName} need ${name}, which users lack`);
    }
  }
  return declarations;
}
