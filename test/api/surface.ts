// The public surface as text: each entry point's declarations, and the command line's flags.
import { readFileSync } from 'node:fs';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { makeProgram } from '#src/cli/program.js';
import { ROOT } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const { exports: entries } = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));

/** By the name of its file in `api/`. */
export function surface() {
  const folder = scratch();
  const typed = Object.entries(entries).filter(([, entry]) => entry.types);
  const files = typed.map(([, { types }]) => ROOT + types);
  const configs = typed.map(([path], i) => configOf(path === '.' ? 'groovelog' : path.slice(2), files[i], files, folder));
  const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: files });
  const reports = new Map([['cli.txt', describeCommand(makeProgram(), []).join('\n')]]);
  for (const config of configs) {
    const messageCallback = (message) => (message.handled = true);
    Extractor.invoke(config, { compilerState, localBuild: true, messageCallback });
    const [{ fileName }] = config.reportConfigs;
    reports.set(fileName, readFileSync(`${folder}/${fileName}`, 'utf8'));
  }
  return reports;
}

function configOf(name, entry, files, folder) {
  const compilerOptions = { target: 'es2023', lib: ['esnext'], module: 'nodenext', types: ['node'], strict: true, skipLibCheck: true };
  return ExtractorConfig.prepare({
    packageJsonFullPath: `${ROOT}package.json`,
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files } },
      apiReport: { enabled: true, reportFileName: name, reportFolder: folder, reportTempFolder: `${folder}/temp`, includeForgottenExports: true },
      messages: { extractorMessageReporting: { default: { logLevel: 'none', addToApiReportFile: false }, 'ae-forgotten-export': { logLevel: 'none' }, 'ae-unresolved-link': { logLevel: 'none' } } },
    },
  });
}

function describeCommand(command, parents) {
  const path = [...parents, command.name()];
  const operands = command.registeredArguments.map((each) => {
    const name = each.name() + (each.variadic ? '...' : '');
    return each.required ? `<${name}>` : `[${name}]`;
  });
  const flags = command.options.map(({ flags, argChoices, defaultValue, mandatory }) =>
    [
      `  ${flags}`,
      argChoices && `{${argChoices.join(',')}}`,
      defaultValue !== undefined && `= ${JSON.stringify(defaultValue)}`,
      mandatory && '(required)',
    ]
      .filter(Boolean)
      .join(' '),
  );
  return [[...path, ...operands].join(' '), ...flags, '', ...command.commands.flatMap((each) => describeCommand(each, path))];
}
