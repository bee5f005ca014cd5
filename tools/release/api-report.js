// Compares each entry point's declarations with its report in api/. --update rewrites the reports.
import console from 'node:console';
import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import process from 'node:process';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { publishedPackages, root } from '../workspace.js';

const isUpdate = process.argv.includes('--update');
const silent = { default: { logLevel: 'none' } };

function isCurrent(folder, types, report) {
  const entry = join(folder, types);
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { module: 'NodeNext', skipLibCheck: true },
          files: [entry],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: report,
        reportFolder: join(root, 'api'),
        reportTempFolder: join(root, 'node_modules/.cache/api'),
        // Types that an export mentions are part of the promise too.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  const messageCallback = (message) => (message.handled = true);
  const result = Extractor.invoke(config, {
    localBuild: isUpdate,
    printApiReportDiff: true,
    messageCallback,
  });
  return isUpdate || !result.apiReportChanged;
}

mkdirSync(join(root, 'api'), { recursive: true });
for (const { folder, exports = {} } of publishedPackages()) {
  for (const [path, { types }] of Object.entries(exports)) {
    if (!types) continue;
    const report = basename(folder) + path.slice(1).replace('/', '-');
    if (isCurrent(folder, types, report)) continue;
    console.error(
      `api/${report}.api.md is out of date. Run npm run update:api, and review the change.`,
    );
    process.exitCode = 1;
  }
}
