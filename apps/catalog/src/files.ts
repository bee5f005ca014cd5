import type { PassedEntry } from '@tapwright/flow';

export function urlOf({ id }: PassedEntry, file: string): string {
  return `cores/${id}/${file}`;
}

export async function fetchText(url: string): Promise<string> {
  // A site that was built again must not show the files of the last one.
  const response = await fetch(url, { cache: 'no-cache' });
  if (!response.ok) throw new Error(`${url} could not be loaded (${response.status}).`);
  return response.text();
}

export async function fetchJson<Content>(url: string): Promise<Content> {
  return JSON.parse(await fetchText(url)) as Content;
}

export function saveFile(name: string, content: BlobPart): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Saves some files as `name.zip`, in a folder of that name. */
export async function saveZip(
  name: string,
  files: Readonly<Record<string, string>>,
): Promise<void> {
  const { strToU8, zipSync } = await import('fflate');
  const entries = Object.entries(files).map(
    ([file, text]) => [`${name}/${file}`, strToU8(text)] as const,
  );
  saveFile(`${name}.zip`, zipSync(Object.fromEntries(entries)));
}
