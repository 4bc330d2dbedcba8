// Bundles the workbench into ../obj/workbench, from where the .NET build embeds it.
import { copyFile, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';

const outdir = '../obj/workbench';
await rm(outdir, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { workbench: 'src/main.ts' },
  outdir,
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  loader: { '.woff2': 'file' },
  assetNames: '[name]',
  metafile: true,
  logLevel: 'warning',
});

// The licences of the bundled packages ask that their notices travel with the code.
const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => /^node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
const notices = await Promise.all([...packages].sort().map(async (folder) => {
  const licence = (await readdir(folder)).find((file) => /^licen[sc]e/i.test(file));
  return `${folder.replace('node_modules/', '')}\n\n${await readFile(`${folder}/${licence}`, 'utf8')}`;
}));
await writeFile(`${outdir}/licenses.txt`, notices.join('\n\n'));
await copyFile('src/icon.svg', `${outdir}/icon.svg`);

// Last, since the build takes this file to mean that the bundle is whole and up to date.
await writeFile(`${outdir}/index.html`, await readFile('src/index.html'));
